; The Windows installer. `cargo xtask package` defines VERSION, FILES (the archive's folder) and OUTPUT.

Unicode true
; A 64-bit installer also runs under a Wine that has no 32-bit half. Not every build of NSIS can make one.
!if /FileExists "${NSISDIR}\Stubs\zlib-amd64-unicode"
  Target amd64-unicode
!endif
Name "Epiglot ${VERSION}"
OutFile "${OUTPUT}"
Icon "${FILES}\epiglot.ico"
InstallDir "$PROGRAMFILES64\Epiglot"
RequestExecutionLevel admin
ManifestDPIAware true
AllowSkipFiles off

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Epiglot"

; The folder is fixed, so the uninstaller removes only what is Epiglot's.
ComponentText "This installs the VST3 and CLAP plugins, the microphone app and the command. Close your DAW first."
Page components
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section "VST3 plugin"
  SetOutPath "$COMMONFILES64\VST3\Epiglot.vst3"
  File /r "${FILES}\Epiglot.vst3\*"
SectionEnd

Section "CLAP plugin"
  SetOutPath "$COMMONFILES64\CLAP"
  File "${FILES}\Epiglot.clap"
SectionEnd

Section "App, command and manual"
  SectionIn RO
  SetShellVarContext all
  SetRegView 64
  StrCpy $INSTDIR "$PROGRAMFILES64\Epiglot"
  SetOutPath "$INSTDIR"
  File /r /x Epiglot.vst3 /x Epiglot.clap "${FILES}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Epiglot.lnk" "$INSTDIR\epiglot-standalone.exe" "" "$INSTDIR\epiglot.ico"
  WriteRegStr HKLM "${LISTING}" DisplayName "Epiglot"
  WriteRegStr HKLM "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${LISTING}" DisplayIcon "$INSTDIR\epiglot.ico"
  WriteRegStr HKLM "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
SectionEnd

; Presets and settings are in the user's own folder, and stay.
Section "Uninstall"
  SetShellVarContext all
  SetRegView 64
  RMDir /r "$COMMONFILES64\VST3\Epiglot.vst3"
  Delete "$COMMONFILES64\CLAP\Epiglot.clap"
  Delete "$SMPROGRAMS\Epiglot.lnk"
  RMDir /r "$PROGRAMFILES64\Epiglot"
  DeleteRegKey HKLM "${LISTING}"
SectionEnd
