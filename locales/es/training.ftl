# Model-translated from the English.

## The training column

band-training = EJERCICIO
training-off-air = Nada de esto sale al aire
band-replay = EJERCICIO: repetición
task-coming = A continuación: { $task }
task-none = Todo hecho. Siga a la escucha.
exam-running = Examen: { $title }. Quedan { $time }.
clock-stop = Pausa
clock-speed = ×{ $speed }
exercise-finish = Finalizar
replay-end = Salir

## Exercises

exercises = Ejercicios
exercise-invitation = Siguiente ejercicio: { $title }
exercise-open = { $level } · { $band }
exercise-passed = Superado · { $level } · { $band }
exercise-faulty = Se ha omitido un ejercicio. { $cause }
level-first-steps = Iniciación
level-working = Medio
level-hard = Difícil
free-practice = Práctica libre
briefing = Instrucciones
fact-time-allowed = Tiempo límite
fact-seed = Semilla
start-guided = Empezar con ayuda
start-exam = Empezar como examen
modes-explained = Con ayuda, el panel amarillo da cada tarea y un marco señala qué pulsar. En un examen no hay ni uno ni otro.
results = Resultados anteriores
results-none = Aún no hay ninguno.
results-unread = No se pueden leer los resultados, así que los nuevos no se guardan. { $cause }

## Voice

speak = Hablar
speak-title = Hablar en { $channel }
speak-explained = Este es su microteléfono. Diga el mensaje en voz alta y pulse el que haya dado.
phrase-mayday = MAYDAY
phrase-received-mayday = RECEIVED MAYDAY
phrase-mayday-relay = MAYDAY RELAY
phrase-cancel = Anulación de mi alerta
phrase-pan-pan = PAN PAN
phrase-securite = SECURITE
phrase-call = Llamada o respuesta de rutina
caption = «{ $words }»
caption-own = Usted: { $words }

## The debrief

debrief = Evaluación
debrief-fault = { $verdict }: { $what }
debrief-time = Tiempo
debrief-happened = Qué ocurrió
debrief-expected = Qué debe ocurrir, y por qué
attempt-passed = Superado: { $score } de 100
attempt-failed = No superado: { $score } de 100
verdict-done = Hecho
verdict-late = Tarde
verdict-early = Demasiado pronto
verdict-wrong = No es lo pedido
verdict-missed = Sin hacer
verdict-mistake = Error
verdict-fail = Eliminatorio
time-was-allowed = { $task } Tenía { $time }.
false-alert-standing = Envió una falsa alerta de socorro y no la anuló.
false-alert-cancelled = Envió una falsa alerta de socorro y la anuló correctamente.
false-alert-why = Una falsa alerta pone en marcha una búsqueda. Anúlela por LSD y por voz en cada banda en que salió.
false-alert-clause = EN 300 338-2 5.4.2.11
happened-sent = Envió: { $what } a { $party }, en { $on }
happened-heard = Recibido: { $what } de { $party }, en { $on }
happened-spoke = Dijo en { $on }: { $what }
happened-told = Oído en { $on }: «{ $what }»
happened-beacon = Baliza AIS recibida: { $party } ({ $what })
happened-position = Anotó la posición { $what }
happened-fault = Avería: { $what }
happened-mended = Avería resuelta: { $what }
happened-tuned = La radio pasó a { $on }
happened-silenced = Pulsó Silenciar
happened-log = Leyó el registro
without-position = sin posición
exercise-next = Siguiente ejercicio
exercise-again = Repetir
replay-own = Reproducir
replay-model = Ver la solución
report-save = Guardar informe
report-saved = El informe se guarda en { $path }
report-guided = Ejercicio { $name }, semilla { $seed }, con ayuda. Terminado el { $time } UTC.
report-exam = Ejercicio { $name }, semilla { $seed }, como examen. Terminado el { $time } UTC.
report-notice = Registro de prácticas en el simulador Watchkeeper. No es un certificado, y el simulador no está homologado para ningún curso ni examen.

## The instructor's chart

instructor-map = Instructor
map-tools = Pulsar en la carta sirve para
map-choose = Elegir
map-move = Mover
map-place-ship = Añadir buque
map-place-coast = Añadir costera
map-place-mob = Añadir MOB
map-place-epirb = Añadir RLS
map-faults = Sus averías
order-on = Activar
order-test = Autoprueba
order-off = Apagar
trouble-gnss = Sin GNSS
trouble-transmitter = Transmisor averiado
trouble-noise = Ruido
trouble-busy = Canal ocupado
trouble-fading = Desvanecimiento
