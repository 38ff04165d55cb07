# shellcheck shell=bash disable=SC2034,SC2154
package=pugixml
version=1.13-0.2
sha256=f0ef481b50b6d01b04269fe109a2cace8d9dad6f6eb089f1c9aac5a0913aa7c2
licences=(LICENSE.md)

build() { with_cmake; }
