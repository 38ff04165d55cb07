; The installer for Windows. MakeInstaller.cmake defines VERSION, FILES, ICON, COMPRESSOR and OUTPUT.

Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel admin
SetCompressor /SOLID ${COMPRESSOR}

Name Tailfit
OutFile "${OUTPUT}"
BrandingText "Tailfit ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName Tailfit
VIAddVersionKey FileDescription "Tailfit installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "GNU General Public License, version 3. See licences\README.txt for the libraries."

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Tailfit"
!define PLUGIN "$COMMONFILES64\VST3\Tailfit.vst3"
!define PLUGIN_MODULE "${PLUGIN}\Contents\x86_64-win\Tailfit.vst3"
!define PRESET_TYPE "Software\Classes\Tailfit.Preset"

InstallDir "$PROGRAMFILES64\Tailfit"
InstallDirRegKey HKLM "${ENTRY}" InstallLocation

!include LogicLib.nsh
!include MUI2.nsh
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_DIRECTORYPAGE_TEXT_TOP "The app, the command and the manual go in this folder. \
    The plugin goes where every host looks for it: $COMMONFILES64\VST3."
!define MUI_FINISHPAGE_TEXT "Tailfit is installed. Have your host scan its plugins again."
!insertmacro MUI_PAGE_LICENSE "${FILES}/LICENSE"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows cannot replace or delete a program that is running. This asks before anything is changed.
!macro WaitUntilClosed FILE
    ${DoWhile} ${FileExists} "${FILE}"
        ClearErrors
        FileOpen $0 "${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "Tailfit is in use. Close it, and any host that has loaded it." /SD IDCANCEL IDCANCEL`
            Abort
        ${EndIf}
    ${Loop}
!macroend

!macro Prepare
    SetShellVarContext all
    !insertmacro WaitUntilClosed "${PLUGIN_MODULE}"
    !insertmacro WaitUntilClosed "$INSTDIR\tailfit-app.exe"
    !insertmacro WaitUntilClosed "$INSTDIR\tailfit.exe"
!macroend

Section "-Manual and uninstaller"
    !insertmacro Prepare
    SetOutPath "$INSTDIR"
    File /r /x *.exe /x Tailfit.vst3 "${FILES}/*"
    WriteUninstaller "$INSTDIR\Uninstall.exe"

    WriteRegStr HKLM "${ENTRY}" DisplayName Tailfit
    WriteRegStr HKLM "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr HKLM "${ENTRY}" DisplayIcon "$INSTDIR\Uninstall.exe"
    WriteRegStr HKLM "${ENTRY}" Publisher Tailfit
    WriteRegStr HKLM "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr HKLM "${ENTRY}" UninstallString '"$INSTDIR\Uninstall.exe"'
    WriteRegStr HKLM "${ENTRY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
    WriteRegDWORD HKLM "${ENTRY}" NoModify 1
    WriteRegDWORD HKLM "${ENTRY}" NoRepair 1
SectionEnd

Section "VST3 plugin"
    SetOutPath "${PLUGIN}"
    File /r "${FILES}/Tailfit.vst3/*"
SectionEnd

Section "App"
    SetOutPath "$INSTDIR"
    File "${FILES}/tailfit-app.exe"
    CreateShortcut "$SMPROGRAMS\Tailfit.lnk" "$INSTDIR\tailfit-app.exe"
    WriteRegStr HKLM "Software\Classes\.tailfit" "" Tailfit.Preset
    WriteRegStr HKLM "${PRESET_TYPE}" "" "Tailfit preset"
    WriteRegStr HKLM "${PRESET_TYPE}\DefaultIcon" "" "$INSTDIR\tailfit-app.exe"
    WriteRegStr HKLM "${PRESET_TYPE}\shell\open\command" "" '"$INSTDIR\tailfit-app.exe" "%1"'
SectionEnd

Section "Command line"
    SetOutPath "$INSTDIR"
    File "${FILES}/tailfit.exe"
SectionEnd

Section Uninstall
    !insertmacro Prepare
    RMDir /r "${PLUGIN}"
    Delete "$SMPROGRAMS\Tailfit.lnk"
    DeleteRegKey HKLM "Software\Classes\.tailfit"
    DeleteRegKey HKLM "${PRESET_TYPE}"

    ; The user may have chosen a folder that holds other things, so each file is removed by name.
    !include "${FILES}.nsh"
    Delete "$INSTDIR\Uninstall.exe"
    RMDir "$INSTDIR"
    DeleteRegKey HKLM "${ENTRY}"
SectionEnd
