# Model-translated.

## The plot

plot-miles = { $miles } M
plot-keys = Flèches : déplacer ; Début : recentrer

## Whether all is well

verdict-well = En veille : tout va bien
verdict-reason-well = Veille de détresse, position connue, aucun défaut
verdict-unconfirmed = En attente d’appels
verdict-reason-unconfirmed = La radio ne dit pas si elle veille : vérifiez sur la radio
verdict-engaged = Appels en cours
verdict-reason-engaged = Appuyez sur une fiche pour reprendre son appel
verdict-impaired = À vérifier
verdict-reason-impaired = Tout ne fonctionne pas
verdict-transmitting = Émission en cours
verdict-reason-transmitting = Aucun appel n’est reçu avant la fin du nôtre
verdict-no-watch = Aucune veille
verdict-reason-no-watch = Un appel de détresse pourrait ne pas être reçu ici
standby-no-distress-frequency = Aucune fréquence de détresse n’est veillée
standby-receiver-down = Rien n’arrive d’un récepteur
standby-no-position = Pas encore de position : une alerte partirait sans elle

## The receivers

receiver-watching = En veille
receiver-receiving = Réception
receiver-link-open = Liaison ouverte
receiver-away = Hors veille
receiver-down = Hors service
receiver-kind-sound-input = Entrée audio
receiver-kind-scanning = Balayage
receiver-kind-software-radio = Radio logicielle
receiver-kind-nmea = Liaison NMEA
receiver-kind-simulated = Récepteur simulé
receiver-signal = Cascade ; niveau { $level } dB
receiver-last-call = Dernier appel { $ago }
receiver-quality = { $call }, { $decibels } dB
receiver-call = Appel { $ago }
receiver-no-call = Aucun appel
standby-seconds = { $number } s
standby-hours = { $number } h
standby-days = { $number } j

## The calls

standby-latest = Derniers appels
standby-unread = Non lus : { $count }
standby-no-calls = Aucun appel reçu
test-call = Essai hebdomadaire
test-call-due = À faire
test-call-make = Essayer…
test-call-on-radio = Faites-le sur la radio elle-même
test-call-never = Aucune réponse enregistrée
test-call-today = Réponse aujourd’hui à { $time } UTC
test-call-yesterday = Réponse hier à { $time } UTC
test-call-days-ago = Réponse il y a { $days } jours
test-call-on = Réponse le { $date }
