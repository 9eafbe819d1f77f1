#!/usr/bin/env bash
# Creates or updates Stormline's Azure resources, and deploys the Functions app to them.
set -euo pipefail

if [[ $# -lt 2 || $# -gt 3 || $1 == -* ]]; then
  echo "Usage: infra/deploy.sh RESOURCE_GROUP LOCATION [PARAMETER_FILE]    default: infra/dev.bicepparam" >&2
  exit 2
fi

root=$(cd "$(dirname "$0")/.." && pwd)
group=$1 location=$2 parameters=${3:-$root/infra/dev.bicepparam}
[[ -f $parameters ]] || { echo "There is no parameter file $parameters." >&2; exit 2; }
for tool in az dotnet zip; do
  command -v "$tool" >/dev/null || { echo "Install '$tool' first." >&2; exit 1; }
done
az account show --output none

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

echo "Building the app"
dotnet publish "$root/src/Stormline.Functions" --configuration Release --runtime linux-x64 --output "$work/app"
(cd "$work/app" && zip --quiet --recurse-paths ../app.zip .)

echo "Creating the resources"
az group create --name "$group" --location "$location" --output none
az deployment group create --resource-group "$group" --name stormline --parameters "$parameters" --output none
output() { az deployment group show --resource-group "$group" --name stormline --query "properties.outputs.$1.value" --output tsv; }
app=$(output appName)

# New role assignments can take some minutes to reach storage, where the package goes.
echo "Deploying the app"
for try in 1 2 3 4 5; do
  az functionapp deployment source config-zip --resource-group "$group" --name "$app" --src "$work/app.zip" --output none && break
  [[ $try -lt 5 ]] || exit 1
  sleep 60
done

cat <<END
Stormline is at $(output url). To submit a study:
  export STORMLINE_KEY=\$(az functionapp keys list --resource-group $group --name $app --query functionKeys.default --output tsv)
  stormline submit study.json --url $(output url)
END
