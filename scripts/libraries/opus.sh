# shellcheck shell=bash disable=SC2034,SC2154
package=opus
version=1.3.1-3
sha256=c373ac82a1afb824819618c12e279ee47b6ac2fa18083b9ef2bb9e8e9e588419
licences=(COPYING)

# The source of version 1.3 lacks a file that its CMake build needs.
build() { with_configure --disable-{doc,extra-programs} ${host:+--disable-intrinsics}; }
