// For trying Stormline out: few slots, and few studies at once.
using '../bicep/main.bicep'

param name = 'stormdev'
param maximumInstanceCount = 40
param slots = 8
param mostRunning = 10
