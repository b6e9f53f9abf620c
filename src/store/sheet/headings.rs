//! What a column holds, to judge by its heading.

use crate::store::text;

const MMSI: &str = "mmsi mmsis mmsino mmsinumber";
const NAME: &str = "name names nom nombre naam navn namn nome nimi shipname vesselname boatname stationname \
    schiffsname";
const STATION: &str = "ship vessel boat yacht coast station contact navire bateau buque barco estacion schiff";
const TELEPHONE: &str = "phone telephone tel mobile cell gsm fax portable telefono movil telefon telefone";
/// A heading with one of these is not that of the names, even `Owner name`.
const OTHER: &str = "\
    country flag nation nationality land pays pavillon pais bandera owner operator licensee master skipper captain \
    proprietaire armateur armador propietario port homeport harbour harbor marina berth puerto hafen heimathafen \
    type tipo typ class category call callsign indicatif distintivo rufzeichen former previous ex lat latitude lon \
    longitude position posicion location imo status navstatus state statut etat estado destination destino dest eta \
    date time timestamp seen lastseen heard updated expiry expires fecha hora heure datum speed course heading sog \
    cog length draught draft tonnage vitesse velocidad rumbo channel frequency canal remark remarks note notes \
    comment comments remarque remarques commentaire commentaires observations notas observaciones comentarios email \
    mail address adresse direccion colour color couleur make model builder";
/// They go with the others, and say nothing alone.
const FILLERS: &str = "number no nr n num numero id group home last next sign of de du del la";

fn words(heading: &str) -> Vec<String> {
    let heading = text::folded(&heading.replace(['.', '°', 'º'], ""));
    let words = heading.split(|letter: char| !letter.is_alphabetic());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn is_among(word: &str, lists: &[&str]) -> bool {
    lists.iter().any(|list| list.split(' ').any(|known| known == word))
}

fn has(heading: &str, lists: &[&str]) -> bool {
    words(heading).iter().any(|word| is_among(word, lists))
}

/// Whether it has no word that headings do not have, unlike `Port Royal` or `MMSI pending`.
pub fn is_plain(cell: &str) -> bool {
    let all = [MMSI, NAME, STATION, TELEPHONE, OTHER, FILLERS];
    !cell.contains(|it: char| it.is_ascii_digit()) && words(cell).iter().all(|word| is_among(word, &all))
}

pub fn is_mmsi(heading: &str) -> bool {
    has(heading, &[MMSI])
}

pub fn is_telephone(heading: &str) -> bool {
    has(heading, &[TELEPHONE]) && !is_mmsi(heading)
}

/// Neither the MMSIs nor the names.
pub fn is_other(heading: &str) -> bool {
    has(heading, &[OTHER, TELEPHONE])
}

pub fn may_be_name(heading: &str) -> bool {
    has(heading, &[NAME, STATION])
}

/// The lower it is, the likelier that the names are under this heading.
pub fn name_rank(heading: &str) -> Option<u8> {
    if is_mmsi(heading) || is_other(heading) {
        // As in `Name (call sign)`.
        let first = ["(", "/", "&", " and ", " or "]
            .iter()
            .filter_map(|joint| heading.find(joint))
            .min()
            .map(|end| &heading[..end])?;
        return (has(first, &[NAME]) && !is_other(first) && !is_mmsi(heading)).then_some(4);
    }
    let is_one_word = !heading.contains([' ', '_']);
    match (has(heading, &[NAME]), has(heading, &[STATION])) {
        (true, true) => Some(0),
        (true, false) if is_one_word => Some(1),
        (true, false) => Some(2),
        (false, true) if is_one_word => Some(3),
        (false, _) => None,
    }
}

pub fn has_mmsi(cells: &[String]) -> bool {
    are_several(cells) && cells.iter().any(|cell| is_mmsi(cell))
}

/// For the row just above the contacts, when no row has the heading `MMSI`.
pub fn has_others(cells: &[String]) -> bool {
    let is_known = |cell: &String| name_rank(cell).is_some() || (is_other(cell) && is_plain(cell));
    let has_figures = cells
        .iter()
        .any(|cell| cell.starts_with(|it: char| it.is_ascii_digit()));
    are_several(cells) && !has_figures && cells.iter().any(is_known)
}

/// For a row among the contacts, which may also be a comment, or a boat with `no MMSI`.
pub fn begin_table(cells: &[String]) -> bool {
    let is_heading = |cell: &String| is_mmsi(cell) && is_plain(cell) && !text::folded(cell).starts_with("no ");
    are_several(cells) && !cells[0].starts_with("# ") && cells.iter().any(is_heading)
}

fn are_several(cells: &[String]) -> bool {
    cells.iter().filter(|cell| !cell.is_empty()).count() > 1
}
