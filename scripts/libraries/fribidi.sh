# shellcheck shell=bash disable=SC2034,SC2154
package=fribidi
version=1.0.8-2.1
sha256=7efd56752103ca3ea6190bbc3ee49b613bc131cd7551fb64c6e9d233d4496553
licences=(COPYING)

build() { with_configure --disable-debug; }
