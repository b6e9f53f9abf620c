# Files, channel plans and the radio log.

fault-settings = The settings could not be read: the last good copy is in use
setup-channel-plan = Channel plan
plan-international = International
plan-usa = USA
plan-canada = Canada
refusal-receive-only = That channel is for listening only
import-first = The first is { $mmsi }, named { $name }
import-remarks = Lines to check: { $count }
import-no-mmsi = Line { $line } has no MMSI: left out
import-no-name = Line { $line }: { $mmsi } has no name: left out
import-long-name = Line { $line }: the name of { $mmsi } is too long: left out
import-duplicate = Line { $line }: { $mmsi } again: it replaces line { $earlier }
import-more = And { $count } more
