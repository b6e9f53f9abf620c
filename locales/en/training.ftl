# The simulator. The words of the exercises themselves, and what other stations say, are English data.

## The training column

band-training = TRAINING
training-off-air = Nothing here goes on the air
band-replay = TRAINING: replay
task-coming = Coming up: { $task }
task-none = All done. Keep watch.
exam-running = Exam: { $title }. { $time } left.
clock-stop = Stop clock
clock-speed = ×{ $speed }
exercise-finish = Finish
replay-end = Leave replay

## Exercises

exercises = Exercises
exercise-invitation = Next exercise: { $title }
exercise-open = { $level } · { $band }
exercise-passed = Passed · { $level } · { $band }
exercise-faulty = An exercise was left out. { $cause }
level-first-steps = First steps
level-working = Working
level-hard = Hard
free-practice = Free practice
briefing = Briefing
fact-time-allowed = Time allowed
fact-seed = Seed
start-guided = Start with hints
start-exam = Start as an exam
modes-explained = With hints, the yellow panel gives each task and a ring shows what to press. An exam has neither.
results = Earlier results
results-none = None yet.
results-unread = The results cannot be read, so new ones are not kept. { $cause }

## Voice

speak = Speak
speak-title = Speak on { $channel }
speak-explained = This is your handset. Say the words aloud, then press the message that you gave.
phrase-mayday = MAYDAY
phrase-received-mayday = RECEIVED MAYDAY
phrase-mayday-relay = MAYDAY RELAY
phrase-cancel = Cancel my distress alert
phrase-pan-pan = PAN PAN
phrase-securite = SECURITE
phrase-call = Routine call or reply
caption = “{ $words }”
caption-own = You: { $words }

## The debrief

debrief = Debrief
debrief-fault = { $verdict }: { $what }
debrief-time = Time
debrief-happened = What happened
debrief-expected = What should happen, and why
attempt-passed = Passed: { $score } of 100
attempt-failed = Not passed: { $score } of 100
verdict-done = Done
verdict-late = Late
verdict-early = Too soon
verdict-wrong = Not as asked
verdict-missed = Not done
verdict-mistake = Mistake
verdict-fail = Automatic fail
time-was-allowed = { $task } You had { $time }.
false-alert-standing = You sent a false distress alert and left it standing.
false-alert-cancelled = You sent a false distress alert, and cancelled it properly.
false-alert-why = A false alert starts a search. Cancel it by DSC and by voice, on every band that carried it.
false-alert-clause = EN 300 338-2 5.4.2.11
happened-sent = You sent: { $what } to { $party }, on { $on }
happened-heard = Received: { $what } from { $party }, on { $on }
happened-spoke = You said on { $on }: { $what }
happened-told = Heard on { $on }: “{ $what }”
happened-beacon = AIS beacon heard: { $party } ({ $what })
happened-position = You entered the position { $what }
happened-fault = Fault: { $what }
happened-mended = Fault cleared: { $what }
happened-tuned = The radio went to { $on }
happened-silenced = You pressed Silence
happened-log = You read the log
without-position = no position
exercise-next = Next exercise
exercise-again = Try again
replay-own = Replay
replay-model = Show me how
report-save = Save report
report-saved = The report goes to { $path }
report-guided = Exercise { $name }, seed { $seed }, with hints. Finished { $time } UTC.
report-exam = Exercise { $name }, seed { $seed }, as an exam. Finished { $time } UTC.
report-notice = A record of practice on the Watchkeeper simulator. It is not a certificate, and the simulator is not approved for any course or examination.

## The instructor's chart

instructor-map = Instructor
map-tools = A press on the chart will
map-choose = Choose
map-move = Move it
map-place-ship = Add ship
map-place-coast = Add coast station
map-place-mob = Add MOB
map-place-epirb = Add EPIRB
map-faults = Its faults
order-on = Set it off
order-test = Self-test
order-off = Switch it off
trouble-gnss = No GNSS
trouble-transmitter = Dead transmitter
trouble-noise = Noise
trouble-busy = Busy channel
trouble-fading = Fading signal
