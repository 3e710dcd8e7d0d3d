# The desktop installers; see docs/installing.md. electron-builder has never been run on this file.
appId: org.fadebench.app
productName: Fadebench
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  output: out/installers
  buildResources: resources/installer
files:
  - LICENSE
  - hardware/**
  - out/main/**
  - out/preload/**
  - out/renderer/**
  - resources/**

# The workers are ES modules that hold the WebAssembly and import the packages, native ones included.
# They and `make` need real files, so packagePath() looks for everything in app.asar.unpacked.
asar: true
asarUnpack:
  - package.json
  - hardware/**
  - node_modules/**
  - out/**
  - resources/**

# serialport and zeromq bring Node-API binaries for all three systems.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # The window keeps no cookies, and this would ask for the keychain.
  enableCookieEncryption: false
  # Apple silicon refuses an unsigned build whose fuses were changed.
  resetAdHocDarwinSignature: true

win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.developer-tools
  extendInfo:
    NSLocalNetworkUsageDescription: Fadebench talks to radios, modems and simulators on the lab's network.
linux:
  target: [AppImage, tar.gz]
  category: Science
publish: null
