use crate::replay::{Run, hf, on, replay, spell, vhf};

fn call(run: fn(&str) -> Run, keys: &str) -> Run {
    run(&format!("set medical_calls on; set neutral_calls on; do call {keys}"))
}

#[test]
fn each_vhf_call_is_laid_out_as_its_table_says() {
    let calls = [
        ("to=200000002", "120 SHIP 100 US 100 126 90 0 6 126 126 126 117"),
        (
            "to=200000002 category=urgency channel=1078",
            "120 SHIP 110 US 100 126 90 10 78 126 126 126 117",
        ),
        ("to=002000001", "120 COAST 100 US 100 126 NOTHING 117"),
        ("to=020000001", "114 GROUP 100 US 100 126 90 0 6 126 126 126 127"),
        ("to=all", "116 108 US 100 126 90 0 16 126 126 126 127"),
        (
            "to=all category=urgency channel=67",
            "116 110 US 100 126 90 0 67 126 126 126 127",
        ),
        ("to=002000001 kind=test", "120 COAST 108 US 118 126 NOTHING 117"),
        ("to=200000002 kind=position", "120 SHIP 108 US 121 126 NOTHING 117"),
        ("kind=medical", "116 110 US 100 111 90 0 16 126 126 126 127"),
        ("to=all kind=neutral", "116 110 US 100 110 90 0 16 126 126 126 127"),
        (
            "to=200000002 kind=data",
            "120 SHIP 100 US 106 126 90 0 6 126 126 126 117",
        ),
    ];
    for (keys, symbols) in calls {
        let run = call(vhf, keys);
        run.assert_sent(&[symbols]);
        assert_eq!((run.sent_on(), run.dots()), (vec!["70"], vec![20]));
    }
}

#[test]
fn each_mf_and_hf_call_is_laid_out_as_its_table_says_with_its_dot_pattern() {
    let calls = [
        (
            "to=200000002",
            "120 SHIP 100 US 109 126 2 4 50 2 4 50 117",
            "2177.0",
            200,
        ),
        (
            "to=200000002 on=8415",
            "120 SHIP 100 US 109 126 8 29 40 8 29 40 117",
            "8415.0",
            200,
        ),
        (
            "to=200000002 on=8415 channel=8195/8719",
            "120 SHIP 100 US 109 126 8 19 50 8 71 90 117",
            "8415.0",
            200,
        ),
        ("to=002000001", "120 COAST 100 US 109 126 55 HERE 117", "2189.5", 20),
        (
            "to=020000001 on=12577.5",
            "114 GROUP 100 US 109 126 12 35 30 126 126 126 127",
            "12577.5",
            200,
        ),
        (
            "to=020000001 kind=fec on=8415",
            "114 GROUP 100 US 113 126 8 39 65 126 126 126 127",
            "8415.0",
            200,
        ),
        (
            "to=200000002 kind=arq on=12577.5 channel=12521.65",
            "120 SHIP 100 US 115 126 41 25 21 65 41 25 21 65 117",
            "12577.5",
            200,
        ),
        (
            "to=002000001 kind=test on=8414.5",
            "120 COAST 108 US 118 126 NOTHING 117",
            "8414.5",
            20,
        ),
        (
            "to=box:52,-10,5,8 category=urgency channel=2182",
            "102 15 20 10 5 8 110 US 109 126 2 18 20 126 126 126 127",
            "2187.5",
            200,
        ),
        (
            "to=box:52,-10,5,8 kind=medical",
            "102 15 20 10 5 8 110 US 109 111 2 4 50 126 126 126 127",
            "2187.5",
            200,
        ),
    ];
    for (keys, symbols, frequency, dots) in calls {
        let run = call(hf, keys);
        run.assert_sent(&[symbols]);
        assert_eq!((run.sent_on(), run.dots()), (vec![frequency], vec![dots]), "{keys}");
    }
}

#[test]
fn a_call_that_is_invalid_or_not_in_the_tables_is_refused() {
    let on_vhf = [
        "",
        "to=20000000",
        "to=200000001",
        "to=area:50,-4,100",
        "to=all category=routine",
        "to=all category=distress",
        "to=020000001 category=safety",
        "to=200000002 channel=16",
        "to=200000002 channel=70",
        "to=200000002 channel=99",
        "to=200000002 channel=2182",
        "to=all kind=test",
        "to=200000002 kind=test category=routine",
        "to=200000002 kind=test channel=6",
        "to=200000002 kind=polling",
        "to=200000002 kind=fec",
        "to=200000002 kind=medical",
        "to=all kind=medical category=safety",
        "to=200000002 kind=acs",
        "to=200000002 on=2177",
    ];
    let on_hf = [
        "to=all",
        "to=200000002 channel=2182",
        "to=200000002 channel=12290",
        "to=200000002 channel=8414.5",
        "to=200000002 channel=6",
        "to=200000002 channel=10000",
        "to=200000002 channel=12353.05",
        "to=200000002 on=8291",
        "to=area:50,-4,0",
        "to=area:50,-4,100 kind=fec",
        "to=020000001 kind=arq",
        "to=020000001 kind=acs",
    ];
    let runs = on_vhf
        .map(|keys| (keys, call(vhf, keys)))
        .into_iter()
        .chain(on_hf.map(|keys| (keys, call(hf, keys))));
    for (keys, run) in runs.chain([("HF on MF", on("mf", "do call to=200000002 on=8415"))]) {
        assert_eq!(
            (run.refusals().len(), run.sent().len(), run.procedures().len()),
            (1, 0, 0),
            "{keys}"
        );
    }
}

#[test]
fn medical_and_neutral_calls_are_off_until_set_up() {
    assert_eq!(
        vhf("do call to=all kind=medical; do call to=all kind=neutral").refusals(),
        ["switched-off"; 2]
    );
}

fn area(to: &str) -> String {
    let sent = hf(&format!("do call to={to}")).sent().remove(0);
    sent.split(' ').skip(1).take(5).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_circle_becomes_the_box_of_annex_b() {
    // The annex's own example: 80 miles about 33°09'S 061°10'W gives 31°S 063°W, 4° by 4°.
    assert_eq!(area("area:-33.15,-61.16667,80"), "33 10 63 4 4");
    // 500 miles is 8°20' of latitude, and 13°02' of longitude at our position.
    assert_eq!(area("area"), "15 90 18 18 27");
    assert_eq!(area("area:0,0,60"), "10 10 1 2 2");
    assert_eq!(
        replay("station 200000001 mf; do call to=area").refusals(),
        ["position-needed"]
    );
}

#[test]
fn a_box_is_cut_at_the_poles_and_at_99_degrees_and_wraps_at_the_date_line() {
    assert_eq!(area("area:88,10,300"), "19 0 39 7 98");
    assert_eq!(area("area:-88,10,300"), "38 30 39 7 98");
    assert_eq!(area("area:0,-179.5,120"), "0 21 78 4 5");
    assert_eq!(area("box:60,20,120,150"), "6 0 20 99 99");
}

#[test]
fn a_call_carries_nothing_over_from_the_one_before() {
    let run = vhf("do call to=200000002 category=urgency channel=16; wait 2; do call to=200000003");
    assert_eq!(run.sent()[1], spell("120 OTHER 100 US 100 126 90 0 6 126 126 126 117"));
}
