# Model-translated from the English.

fault-settings = No se pudieron leer los ajustes: se usa la última copia válida
setup-channel-plan = Plan de canales
plan-international = Internacional
plan-usa = EE. UU.
plan-canada = Canadá
refusal-receive-only = Ese canal es solo de escucha
import-first = La primera es { $mmsi }, con el nombre { $name }
import-remarks = Líneas por revisar: { $count }
import-no-mmsi = La línea { $line } no tiene MMSI: omitida
import-no-name = Línea { $line }: { $mmsi } no tiene nombre: omitida
import-long-name = Línea { $line }: el nombre de { $mmsi } es demasiado largo: omitida
import-duplicate = Línea { $line }: { $mmsi } repetido: sustituye a la línea { $earlier }
import-more = Y { $count } más
