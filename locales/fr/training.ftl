# Model-translated from the English.

## The training column

band-training = EXERCICE
training-off-air = Rien n’est émis sur les ondes
band-replay = EXERCICE : rejeu
task-coming = À venir : { $task }
task-none = Terminé. Restez en veille.
exam-running = Examen : { $title }. Reste { $time }.
clock-stop = Pause
clock-speed = ×{ $speed }
exercise-finish = Finir
replay-end = Quitter le rejeu

## Exercises

exercises = Exercices
exercise-invitation = Exercice suivant : { $title }
exercise-open = { $level } · { $band }
exercise-passed = Réussi · { $level } · { $band }
exercise-faulty = Un exercice a été écarté. { $cause }
level-first-steps = Initiation
level-working = Courant
level-hard = Difficile
free-practice = Pratique libre
briefing = Consignes
fact-time-allowed = Temps imparti
fact-seed = Graine
start-guided = Démarrer avec aide
start-exam = Démarrer en examen
modes-explained = Avec l’aide, le panneau jaune donne chaque tâche et un cadre montre où appuyer. En examen, ni l’un ni l’autre.
results = Résultats précédents
results-none = Aucun pour l’instant.
results-unread = Les résultats sont illisibles : les nouveaux ne sont pas conservés. { $cause }

## Voice

speak = Parler
speak-title = Parler sur { $channel }
speak-explained = Voici votre combiné. Dites le message à voix haute, puis appuyez sur celui que vous avez passé.
phrase-mayday = MAYDAY
phrase-received-mayday = RECEIVED MAYDAY
phrase-mayday-relay = MAYDAY RELAY
phrase-cancel = Annulation de mon alerte
phrase-pan-pan = PAN PAN
phrase-securite = SECURITE
phrase-call = Appel ou réponse de routine
caption = « { $words } »
caption-own = Vous : { $words }

## The debrief

debrief = Bilan
debrief-fault = { $verdict } : { $what }
debrief-time = Temps
debrief-happened = Ce qui s’est passé
debrief-expected = Ce qu’il faut faire, et pourquoi
attempt-passed = Réussi : { $score } sur 100
attempt-failed = Non réussi : { $score } sur 100
verdict-done = Fait
verdict-late = Trop tard
verdict-early = Trop tôt
verdict-wrong = Non conforme
verdict-missed = Non fait
verdict-mistake = Erreur
verdict-fail = Éliminatoire
time-was-allowed = { $task } Vous aviez { $time }.
false-alert-standing = Vous avez émis une fausse alerte de détresse sans l’annuler.
false-alert-cancelled = Vous avez émis une fausse alerte de détresse et l’avez annulée correctement.
false-alert-why = Une fausse alerte déclenche des recherches. Annulez-la en ASN et en phonie, sur chaque bande où elle est partie.
false-alert-clause = EN 300 338-2 5.4.2.11
happened-sent = Émis : { $what } vers { $party }, sur { $on }
happened-heard = Reçu : { $what } de { $party }, sur { $on }
happened-spoke = Vous avez dit sur { $on } : { $what }
happened-told = Entendu sur { $on } : « { $what } »
happened-beacon = Balise AIS reçue : { $party } ({ $what })
happened-position = Vous avez saisi la position { $what }
happened-fault = Panne : { $what }
happened-mended = Fin de panne : { $what }
happened-tuned = La radio est passée sur { $on }
happened-silenced = Vous avez appuyé sur Silence
happened-log = Vous avez lu le journal
without-position = sans position
exercise-next = Exercice suivant
exercise-again = Recommencer
replay-own = Revoir
replay-model = Voir la solution
report-save = Enregistrer
report-saved = Le rapport est enregistré dans { $path }
report-guided = Exercice { $name }, graine { $seed }, avec aide. Terminé le { $time } UTC.
report-exam = Exercice { $name }, graine { $seed }, en examen. Terminé le { $time } UTC.
report-notice = Relevé d’entraînement sur le simulateur Watchkeeper. Ce n’est pas un certificat, et le simulateur n’est agréé pour aucun cours ni examen.

## The instructor's chart

instructor-map = Formateur
map-tools = Un appui sur la carte sert à
map-choose = Choisir
map-move = Déplacer
map-place-ship = Ajouter un navire
map-place-coast = Ajouter une côtière
map-place-mob = Ajouter une MOB
map-place-epirb = Ajouter une RLS
map-faults = Ses pannes
order-on = Déclencher
order-test = Autotest
order-off = Éteindre
trouble-gnss = Pas de GNSS
trouble-transmitter = Émetteur en panne
trouble-noise = Bruit
trouble-busy = Voie occupée
trouble-fading = Évanouissement
