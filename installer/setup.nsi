; Installs for one user, with no administrator. build.py gives VERSION, RUNTIME and SETUP.
Target amd64-unicode
SetCompressor /SOLID lzma
SetCompressorDictSize 64
ManifestDPIAware true
RequestExecutionLevel user
Name "hydrograde"
BrandingText "hydrograde ${VERSION}"
OutFile "${SETUP}"

!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\hydrograde"
!define PYTHON "$INSTDIR\hydrograde-runtime"
InstallDir "$LOCALAPPDATA\Programs\hydrograde"
InstallDirRegKey HKCU "${KEY}" "InstallLocation"

!include MUI2.nsh
!define MUI_ICON "${RUNTIME}/hydrograde.ico"
!define MUI_UNICON "${RUNTIME}/hydrograde.ico"
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_FUNCTION Start
!define MUI_FINISHPAGE_TEXT "$(Finished)"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(CoursesStay)"
!define MUI_LANGDLL_ALLLANGUAGES
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Russian
!insertmacro MUI_LANGUAGE Ukrainian

LangString Finished ${LANG_ENGLISH} "Start hydrograde from the Start menu or the desktop. It opens in your browser.$\n$\nTo check a workbook, drop it on the desktop's shortcut."
LangString Finished ${LANG_RUSSIAN} "Запускайте hydrograde из меню «Пуск» или с рабочего стола. Программа открывается в браузере.$\n$\nЧтобы проверить книгу, перетащите её на ярлык на рабочем столе."
LangString Finished ${LANG_UKRAINIAN} "Запускайте hydrograde з меню «Пуск» або з робочого столу. Програма відкривається в браузері.$\n$\nЩоб перевірити книгу, перетягніть її на ярлик на робочому столі."
LangString CoursesStay ${LANG_ENGLISH} "The program will be removed. Your courses stay where they are."
LangString CoursesStay ${LANG_RUSSIAN} "Программа будет удалена. Ваши курсы останутся на месте."
LangString CoursesStay ${LANG_UKRAINIAN} "Програму буде видалено. Ваші курси залишаться на місці."
LangString Stop ${LANG_ENGLISH} "Stop hydrograde"
LangString Stop ${LANG_RUSSIAN} "Остановить hydrograde"
LangString Stop ${LANG_UKRAINIAN} "Зупинити hydrograde"
LangString InUse ${LANG_ENGLISH} "hydrograde is still running. Close its command windows, and try again."
LangString InUse ${LANG_RUSSIAN} "hydrograde ещё работает. Закройте его окна командной строки и повторите."
LangString InUse ${LANG_UKRAINIAN} "hydrograde ще працює. Закрийте його вікна командного рядка й повторіть."

; Only what we put there goes, since a course may lie in the same folder.
!macro RemoveProgram
  IfFileExists "${PYTHON}\pythonw.exe" 0 +2
  ExecWait '"${PYTHON}\pythonw.exe" -I -m hydrograde start --stop'
  StrCpy $1 0
  ${Do}
    Delete "${PYTHON}\python311.dll"
    ${IfNot} ${FileExists} "${PYTHON}\python311.dll"
      ${Break}
    ${EndIf}
    IntOp $1 $1 + 1
    ${If} $1 > 10
      MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(InUse)" /SD IDCANCEL IDRETRY +3
      SetErrorLevel 2
      Quit
    ${EndIf}
    Sleep 500
  ${Loop}
  RMDir /r "${PYTHON}\Lib"
  RMDir /r "${PYTHON}\DLLs"
  RMDir /r "${PYTHON}\licences"
  Delete "${PYTHON}\*.dll"
  Delete "${PYTHON}\python*.exe"
  Delete "${PYTHON}\python*._pth"
  Delete "${PYTHON}\hydrograde.ico"
  RMDir "${PYTHON}"
  Delete "$SMPROGRAMS\hydrograde\*.lnk"
  RMDir "$SMPROGRAMS\hydrograde"
  Delete "$DESKTOP\hydrograde.lnk"
!macroend

!macro Shortcut place arguments
  CreateShortcut "${place}.lnk" "${PYTHON}\pythonw.exe" "-I -m hydrograde ${arguments}" "${PYTHON}\hydrograde.ico"
!macroend

Function .onInit
  !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Function Start
  Exec '"${PYTHON}\pythonw.exe" -I -m hydrograde start'
FunctionEnd

Section
  !insertmacro RemoveProgram
  SetOutPath "${PYTHON}"
  File /r "${RUNTIME}/*"
  FileOpen $0 "$INSTDIR\hydrograde.cmd" w
  FileWrite $0 '@"%~dp0hydrograde-runtime\python.exe" -I -m hydrograde %*$\r$\n'
  FileClose $0
  WriteUninstaller "$INSTDIR\uninstall-hydrograde.exe"

  SetOutPath "$PROFILE"
  CreateDirectory "$SMPROGRAMS\hydrograde"
  !insertmacro Shortcut "$SMPROGRAMS\hydrograde\hydrograde" "start"
  !insertmacro Shortcut "$SMPROGRAMS\hydrograde\$(Stop)" "start --stop"
  !insertmacro Shortcut "$DESKTOP\hydrograde" "start"

  WriteRegStr HKCU "${KEY}" "DisplayName" "hydrograde"
  WriteRegStr HKCU "${KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${KEY}" "DisplayIcon" "${PYTHON}\hydrograde.ico"
  WriteRegStr HKCU "${KEY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${KEY}" "UninstallString" '"$INSTDIR\uninstall-hydrograde.exe"'
  WriteRegDWORD HKCU "${KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${KEY}" "NoRepair" 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\hydrograde.cmd"
  Delete "$INSTDIR\uninstall-hydrograde.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${KEY}"
SectionEnd
