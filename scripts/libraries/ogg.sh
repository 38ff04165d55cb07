# shellcheck shell=bash disable=SC2034,SC2154
package=libogg
version=1.3.5-3
sha256=dd0bac7c6961f95290250f82940aba93582edc3924372afc8fd310af5db995a0
licences=(COPYING)

build() { with_cmake -DINSTALL_DOCS=OFF; }
