# Untested: this workflow has never run. The Linux job calls the script that is run at every change.
name: Build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
      - run: scripts/package
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: build/packages/tailfit*

  macos:
    runs-on: macos-14
    steps:
      - uses: actions/checkout@v4
      - name: Get the tools
        run: |
          brew install ninja
          git clone --depth 1 https://github.com/microsoft/vcpkg "$RUNNER_TEMP/vcpkg"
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
          codesign --force --sign - "$component"
          code() { plutil -extract "AudioComponents.0.$1" raw "$component/Contents/Info.plist"; }
          killall AudioComponentRegistrar || true
          auval -strict -v "$(code type)" "$(code subtype)" "$(code manufacturer)"
      - run: cpack --config build/CPackConfig.cmake
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: build/packages/tailfit*

  windows:
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v4
      - name: Build, test and package
        shell: cmd
        run: |
          call "%ProgramFiles%\Microsoft Visual Studio\2022\Enterprise\VC\Auxiliary\Build\vcvars64.bat"
          set VCPKG_ROOT=%VCPKG_INSTALLATION_ROOT%
          cmake --preset windows && cmake --build --preset windows && ctest --preset windows && cpack --config build/CPackConfig.cmake
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: build/packages/tailfit*
