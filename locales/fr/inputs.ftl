## Entrées qui ne donnent rien d'utilisable
watch-link-unusable = Illisible
fault-input-baud-rate = Que du bruit sur { $link } : vérifiez le débit
fault-input-format = Format inconnu sur { $link } : vérifiez sa sortie
fault-input-damage = Lignes abîmées sur { $link } : vérifiez le câblage
fault-input-fields = Rien de compréhensible sur { $link }
fault-input-no-checksum = Pas de somme de contrôle sur { $link } : lignes ignorées

## Balises
setup-beacon-chime = Signal sonore au test d'une balise
log-beacon-silent = { $kind } { $mmsi } : fin d'émission
log-beacon-removed = { $kind } { $mmsi } : retrait de la liste
