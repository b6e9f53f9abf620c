## Entradas que no dan nada utilizable
watch-link-unusable = Ilegible
fault-input-baud-rate = Solo ruido en { $link }: revise los baudios
fault-input-format = Formato desconocido en { $link }: revise su salida
fault-input-damage = Líneas dañadas en { $link }: revise el cableado
fault-input-fields = No se entiende nada de { $link }
fault-input-no-checksum = Sin suma de control en { $link }: líneas ignoradas

## Balizas
setup-beacon-chime = Aviso sonoro al probar una baliza
log-beacon-silent = { $kind } { $mmsi }: fin de emisión
log-beacon-removed = { $kind } { $mmsi }: fuera de la lista
