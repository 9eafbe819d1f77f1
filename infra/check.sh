#!/usr/bin/env bash
# Builds and lints the Bicep and the parameter files, with no Azure account. Any warning fails.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ $(uname -sm) == "Linux x86_64" ]]; then
  dotnet restore infra/bicep-cli/BicepCli.csproj --verbosity quiet
  bicep=$(dotnet msbuild infra/bicep-cli/BicepCli.csproj -getProperty:BicepPath)
  chmod +x "$bicep"
else
  bicep=$(command -v bicep) || { echo "Install the Bicep CLI first." >&2; exit 1; }
fi

check() {
  local findings
  findings=$("$bicep" "$@" 2>&1 >/dev/null) && [[ -z $findings ]] || { echo "bicep $*: $findings" >&2; exit 1; }
}

check lint bicep/main.bicep
check build bicep/main.bicep --stdout
for parameters in infra/*.bicepparam; do
  check build-params "$parameters" --stdout
done
bash -n infra/deploy.sh
echo "The Bicep builds and lints clean."
