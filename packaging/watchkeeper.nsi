; The Windows installer. scripts/windows defines VERSION, ICON, FILES and OUTPUT.
; It installs for one user, and so needs no administrator.

Target amd64-unicode
Name "Watchkeeper"
OutFile "${OUTPUT}"
SetCompressor /SOLID lzma
RequestExecutionLevel user
ManifestDPIAware true

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Watchkeeper"
InstallDir "$LOCALAPPDATA\Programs\Watchkeeper"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"

!include LogicLib.nsh
!include MUI2.nsh
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\watchkeeper.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(DataStays)"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French
!insertmacro MUI_LANGUAGE Spanish

; The French and Spanish are model-translated.
LangString Welcome ${LANG_ENGLISH} "A DSC controller and training simulator for ships.$\n$\nIt is not type-approved, and does not replace the equipment that a ship must carry."
LangString Welcome ${LANG_FRENCH} "Contrôleur ASN et simulateur de formation pour navires.$\n$\nIl n’est pas homologué et ne remplace pas le matériel obligatoire à bord."
LangString Welcome ${LANG_SPANISH} "Controlador de LSD y simulador de formación para buques.$\n$\nNo está homologado y no sustituye al equipo obligatorio a bordo."
LangString DataStays ${LANG_ENGLISH} "Watchkeeper will be removed. Your settings, directory and log are kept."
LangString DataStays ${LANG_FRENCH} "Watchkeeper va être supprimé. Vos réglages, votre répertoire et votre journal sont conservés."
LangString DataStays ${LANG_SPANISH} "Se va a desinstalar Watchkeeper. Se conservan sus ajustes, su directorio y su registro."
LangString Running ${LANG_ENGLISH} "Watchkeeper is running, or its folder cannot be written. Close it, then try again."
LangString Running ${LANG_FRENCH} "Watchkeeper est ouvert, ou son dossier est protégé en écriture. Fermez-le, puis réessayez."
LangString Running ${LANG_SPANISH} "Watchkeeper está abierto, o no se puede escribir en su carpeta. Ciérrelo y vuelva a intentarlo."

; A program that is running cannot be opened for writing. Ending a watch is left to its operator.
!macro WaitUntilClosed program
    ${DoWhile} ${FileExists} "$INSTDIR\${program}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${ExitDo}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY`
            Abort
        ${EndIf}
    ${Loop}
!macroend

Section
    !insertmacro WaitUntilClosed watchkeeper.exe
    !insertmacro WaitUntilClosed watchkeeper.com
    SetOutPath "$INSTDIR"
    File /r "${FILES}/*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut "$SMPROGRAMS\Watchkeeper.lnk" "$INSTDIR\watchkeeper.exe"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Watchkeeper"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\watchkeeper.exe"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "Publisher" "The Watchkeeper project"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
    WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
SectionEnd

; Each file goes by name, since the folder may hold others that are the user's.
Section Uninstall
    !insertmacro WaitUntilClosed watchkeeper.exe
    !insertmacro WaitUntilClosed watchkeeper.com
    !include "${FILES}.nsh"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR\docs"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\Watchkeeper.lnk"
    DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
