# What is said on the air. The procedure words are fixed by the Radio Regulations, and the rest is
# in English as at sea, whatever the language of the screen.

say-no-name = (ship's name)
say-identity = call sign { $sign }, MMSI { $mmsi }
say-identity-short = MMSI { $mmsi }
say-no-mmsi = (if you have one)
say-no-position = (give your best position)
say-north = North
say-south = South
say-east = East
say-west = West
say-unknown-vessel = UNIDENTIFIED VESSEL
say-all-stations = ALL STATIONS

say-nature-fire = On fire
say-nature-flooding = Flooding
say-nature-collision = In collision
say-nature-grounding = Aground
say-nature-listing = Listing, may capsize
say-nature-sinking = Sinking
say-nature-adrift = Disabled and adrift
say-nature-undesignated = (what is wrong)
say-nature-abandoning = Abandoning ship
say-nature-piracy = Under attack by pirates
say-nature-man-overboard = Person overboard
say-persons-overboard = { $count } persons overboard
say-nature-epirb = EPIRB signal received

say-mayday =
    MAYDAY, MAYDAY, MAYDAY
    THIS IS { $name }, { $name }, { $name }, { $identity }
    MAYDAY { $name }, { $identity }
    Position { $position }
    { $nature }. Require immediate assistance.
    (persons on board) OVER
say-received-mayday =
    MAYDAY { $casualty }
    THIS IS { $name }, { $identity }
    RECEIVED MAYDAY
say-mayday-relay =
    MAYDAY RELAY, MAYDAY RELAY, MAYDAY RELAY
    { $to }, { $to }, { $to }
    THIS IS { $name }, { $name }, { $name }, { $identity }
    MAYDAY { $casualty }
    Position { $position }
    { $nature }. OVER
say-cancel =
    ALL STATIONS, ALL STATIONS, ALL STATIONS
    THIS IS { $name }, { $name }, { $name }, { $identity }
    Position { $position }
    PLEASE CANCEL MY DISTRESS ALERT OF { $time } UTC
say-pan-pan =
    PAN PAN, PAN PAN, PAN PAN
    { $to }, { $to }, { $to }
    THIS IS { $name }, { $name }, { $name }, { $identity }
    Position { $position }
    (your message) OVER
say-securite =
    SECURITE, SECURITE, SECURITE
    { $to }, { $to }, { $to }
    THIS IS { $name }, { $name }, { $name }, { $identity }
    (your message) OUT
say-call =
    { $to }
    THIS IS { $name }, { $identity }
    OVER
say-answer =
    { $to }
    THIS IS { $name }
    Go ahead. OVER
