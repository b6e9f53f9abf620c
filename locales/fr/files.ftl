# Model-translated from the English.

fault-settings = Réglages illisibles : la dernière copie valide est utilisée
setup-channel-plan = Plan de voies
plan-international = International
plan-usa = États-Unis
plan-canada = Canada
refusal-receive-only = Cette voie est réservée à l’écoute
import-first = La première est { $mmsi }, nommée { $name }
import-remarks = Lignes à vérifier : { $count }
import-no-mmsi = La ligne { $line } n’a pas de MMSI : ignorée
import-no-name = Ligne { $line } : { $mmsi } n’a pas de nom : ignorée
import-long-name = Ligne { $line } : le nom de { $mmsi } est trop long : ignorée
import-duplicate = Ligne { $line } : { $mmsi } en double : remplace la ligne { $earlier }
import-more = Et { $count } de plus
