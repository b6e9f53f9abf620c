## Inputs that give nothing usable
watch-link-unusable = Bad input
fault-input-baud-rate = Only noise from { $link }: check the baud rate
fault-input-format = Unknown format from { $link }: check its output
fault-input-damage = Only damaged lines from { $link }: check the wiring
fault-input-fields = Nothing from { $link } can be understood
fault-input-no-checksum = No checksums from { $link }: its lines are ignored

## Beacons
setup-beacon-chime = Chime for a beacon's test
log-beacon-silent = { $kind } { $mmsi } has stopped
log-beacon-removed = { $kind } { $mmsi } was removed
