# Untested: this workflow has never run. The Linux job calls the script that is run at every change.
name: Build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    container:
      image: debian:12
      options: --security-opt seccomp=unconfined # The thread stage calls setarch.
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
      - run: scripts/cross windows
      - uses: actions/upload-artifact@v4
        with:
          name: linux-and-windows
          path: build/packages/tailfit*

  macos:
    runs-on: macos-15
    steps:
      - uses: actions/checkout@v4
      - name: Get the tools
        run: |
          brew install nasm ninja pkgconf
          git clone https://github.com/microsoft/vcpkg "$RUNNER_TEMP/vcpkg"
          git -C "$RUNNER_TEMP/vcpkg" checkout "$(jq -r '."builtin-baseline"' vcpkg.json)"
          "$RUNNER_TEMP/vcpkg/bootstrap-vcpkg.sh" -disableMetrics
          echo "VCPKG_ROOT=$RUNNER_TEMP/vcpkg" >>"$GITHUB_ENV"
      - run: scripts/macos-libraries
      - run: cmake --preset macos
      - run: cmake --build --preset macos
      - run: ctest --preset macos
      - name: Validate the Audio Unit
        run: |
          cmake --install build --prefix "$HOME" --component tailfit
          component=$HOME/Library/Audio/Plug-Ins/Components/Tailfit.component
          lipo "$component/Contents/MacOS/Tailfit" -verify_arch arm64 x86_64
          codesign --verify --strict "$component"
          code() { plutil -extract "AudioComponents.0.$1" raw "$component/Contents/Info.plist"; }
          killall AudioComponentRegistrar || true
          auval -strict -v "$(code type)" "$(code subtype)" "$(code manufacturer)"
      - run: cpack --config build/CPackConfig.cmake
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: build/packages/tailfit*

  visual-studio:
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v4
      - name: Build, test and package
        shell: cmd
        run: |
          call "%ProgramFiles%\Microsoft Visual Studio\2022\Enterprise\VC\Auxiliary\Build\vcvars64.bat"
          set VCPKG_ROOT=%VCPKG_INSTALLATION_ROOT%
          git -C "%VCPKG_ROOT%" fetch
          cmake --preset windows && cmake --build --preset windows && ctest --preset windows && cpack --config build/CPackConfig.cmake
      - uses: actions/upload-artifact@v4
        with:
          name: visual-studio
          path: build/packages/tailfit*
