// For a team. 100 instances are 200 cores, within a region's default quota of 250.
using '../bicep/main.bicep'

param name = 'stormline'
param maximumInstanceCount = 100
param slots = 40
param mostRunning = 100
param dailyLogCapGb = 5
