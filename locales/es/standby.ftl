# Model-translated.

## The plot

plot-miles = { $miles } M
plot-keys = Flechas: mover; Inicio: volver

## Whether all is well

verdict-well = A la escucha: todo bien
verdict-reason-well = Escucha de socorro, con posición y sin averías
verdict-unconfirmed = Esperando llamadas
verdict-reason-unconfirmed = La radio no indica si escucha: compruébelo en ella
verdict-engaged = Llamadas en curso
verdict-reason-engaged = Pulse una ficha para atender su llamada
verdict-impaired = Requiere atención
verdict-reason-impaired = No todo funciona
verdict-transmitting = Transmitiendo
verdict-reason-transmitting = No se oyen llamadas hasta que acabe la nuestra
verdict-no-watch = Sin escucha
verdict-reason-no-watch = Aquí podría no oírse una llamada de socorro
standby-no-distress-frequency = No se escucha ninguna frecuencia de socorro
standby-receiver-down = No llega nada de un receptor
standby-no-position = Aún no hay posición: una alerta saldría sin ella

## The receivers

receiver-watching = A la escucha
receiver-receiving = Recibiendo
receiver-link-open = Enlace abierto
receiver-away = Fuera de escucha
receiver-down = No funciona
receiver-kind-sound-input = Entrada de sonido
receiver-kind-scanning = Explorando
receiver-kind-software-radio = Radio por software
receiver-kind-nmea = Enlace NMEA
receiver-kind-simulated = Receptor simulado
receiver-signal = Cascada; nivel { $level } dB
receiver-last-call = Última llamada { $ago }
receiver-quality = { $call }, { $decibels } dB
receiver-call = Oída { $ago }
receiver-no-call = Sin llamadas
standby-seconds = { $number } s
standby-hours = { $number } h
standby-days = { $number } días

## The calls

standby-latest = Últimas llamadas
standby-unread = Sin leer: { $count }
standby-no-calls = No se ha recibido ninguna
test-call = Prueba semanal
test-call-due = Pendiente
test-call-make = Probar…
test-call-on-radio = Hágala en la propia radio
test-call-never = No consta ninguna respuesta
test-call-today = Respondida hoy a las { $time } UTC
test-call-yesterday = Respondida ayer a las { $time } UTC
test-call-days-ago = Respondida hace { $days } días
test-call-on = Respondida el { $date }
