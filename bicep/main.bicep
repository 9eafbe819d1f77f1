metadata description = 'Stormline on Azure Functions Flex Consumption. No setting holds a secret: the app uses its identity.'

@description('Starts the name of each resource: lower-case letters and digits.')
@minLength(3)
@maxLength(11)
param name string = 'stormline'

@description('A region that offers Flex Consumption.')
param location string = resourceGroup().location

@description('The most instances that solve at once. Each has 2 cores and 4 GB. This caps the bill for an hour.')
@minValue(1)
@maxValue(1000)
param maximumInstanceCount int = 40

@description('How many pieces of work a study expects to run at once.')
@minValue(1)
param slots int = 20

@description('How many studies run at once. The rest stay queued.')
@minValue(1)
param mostRunning int = 100

@description('When nightly sweeps start: a six-field CRON expression, in UTC.')
param nightlySchedule string = '0 0 2 * * *'

@description('The most log data that is taken in a day, in GB.')
@minValue(1)
param dailyLogCapGb int = 1

var suffix = uniqueString(resourceGroup().id, name)

resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: '${name}-identity'
  location: location
}

module storage 'storage.bicep' = {
  name: 'storage'
  params: {
    name: '${name}${suffix}'
    location: location
    principalId: identity.properties.principalId
  }
}

module monitoring 'monitoring.bicep' = {
  name: 'monitoring'
  params: {
    name: name
    location: location
    principalId: identity.properties.principalId
    dailyLogCapGb: dailyLogCapGb
  }
}

module app 'app.bicep' = {
  name: 'app'
  params: {
    name: '${name}-${suffix}'
    location: location
    identityId: identity.id
    packageContainerUrl: storage.outputs.packageContainerUrl
    maximumInstanceCount: maximumInstanceCount
    settings: {
      AzureWebJobsStorage__accountName: storage.outputs.name
      AzureWebJobsStorage__credential: 'managedidentity'
      AzureWebJobsStorage__clientId: identity.properties.clientId
      // Only an address: the component refuses telemetry that does not come with an identity.
      APPLICATIONINSIGHTS_CONNECTION_STRING: monitoring.outputs.connectionString
      APPLICATIONINSIGHTS_AUTHENTICATION_STRING: 'ClientId=${identity.properties.clientId};Authorization=AAD'
      AzureFunctionsJobHost__telemetryMode: 'OpenTelemetry'
      StormlineSlots: string(slots)
      StormlineMostRunning: string(mostRunning)
      StormlineNightlySchedule: nightlySchedule
    }
  }
}

output appName string = app.outputs.name
output url string = app.outputs.url
output storageAccount string = storage.outputs.name
