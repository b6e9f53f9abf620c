## The plot

plot-miles = { $miles } NM
plot-keys = Arrows move it, Home resets

## Whether all is well

verdict-well = On watch: all is well
verdict-reason-well = Listening for distress, with a position and no fault
verdict-unconfirmed = Waiting for calls
verdict-reason-unconfirmed = The radio does not say if it keeps watch: check it there
verdict-engaged = Calls in hand
verdict-reason-engaged = Press a card to take up its call
verdict-impaired = Needs attention
verdict-reason-impaired = Not everything is working
verdict-transmitting = Transmitting
verdict-reason-transmitting = No call can be heard until ours is over
verdict-no-watch = No watch
verdict-reason-no-watch = A distress call may not be heard here
standby-no-distress-frequency = No distress frequency is being watched
standby-receiver-down = Nothing is arriving from a receiver
standby-no-position = No position yet: an alert would go without one

## The receivers

receiver-watching = Watching
receiver-receiving = Receiving
receiver-link-open = Link open
receiver-away = Off the watch
receiver-down = Not working
receiver-kind-sound-input = Sound input
receiver-kind-scanning = Scanning
receiver-kind-software-radio = Software radio
receiver-kind-nmea = NMEA link
receiver-kind-simulated = Simulated receiver
receiver-signal = Waterfall; level { $level } dB
receiver-last-call = Last call { $ago }
receiver-quality = { $call }, { $decibels } dB
receiver-call = Call { $ago }
receiver-no-call = No call yet
standby-seconds = { $number } s
standby-hours = { $number } h
standby-days = { $number } days

## The calls

standby-latest = Latest calls
standby-unread = Unread: { $count }
standby-no-calls = None has been received
test-call = Weekly test call
test-call-due = Due
test-call-make = Test now…
test-call-on-radio = Make one on the radio itself
test-call-never = No answer is on record
test-call-today = Answered today at { $time } UTC
test-call-yesterday = Answered yesterday at { $time } UTC
test-call-days-ago = Answered { $days } days ago
test-call-on = Answered on { $date }
