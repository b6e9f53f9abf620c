//! The Class A transmit rows of M.493-16, written out apart from the code that enforces them.

/// Goes by the format, category, telecommands, length and end of sequence.
pub fn is_legal(symbols: &[u8], vhf: bool) -> bool {
    let (voice, many, end) = (
        if vhf { 100 } else { 109 },
        if vhf { 116 } else { 102 },
        symbols[symbols.len() - 1],
    );
    if symbols[0] == 112 {
        return symbols.len() == 16 && (100..=110).contains(&symbols[6]) && symbols[14..] == [voice, 127];
    }
    let body = &symbols[if symbols[0] == 116 { 1 } else { 6 }..symbols.len() - 1];
    let (format, category, first, second, message) = (symbols[0], body[0], body[6], body[7], &body[8..]);
    if category == 112 {
        let (nature, mode) = (body[12], body[20]);
        let ship = mode == voice && nature <= 110;
        let beacon = vhf && mode == 126;
        return body.len() == 21
            && match (format, first, end) {
                (116, 110, 127) => ship || (beacon && matches!(nature, 110 | 112)),
                (120, 112, 117) | (116, 112, 122) => ship,
                (120, 112, 122) => ship || (beacon && nature == 110),
                (114, 112, 122) => beacon && nature == 110,
                (format, 112, 127) => ship && format == many,
                _ => false,
            };
    }
    let data = first == 106 || (!vhf && matches!(first, 113 | 115));
    match (format, category, first, second, end) {
        (120, 108, 118, 126, 117 | 122) | (120, 108, 121, 126, 117) | (120, 100, 103, 126, 122) => message == [126; 6],
        (120, 108, 121, 126, 122) => message.len() == 8,
        (120, 100 | 108 | 110, 104, 100 | 102..=109, 122) => true,
        (120, 106, 104, 100 | 102..=109, 122) => !vhf,
        (120, 106, _, 120..=125, 117) | (120, 106, _, 126, 122) => !vhf && (first == voice || data),
        (120, 100, _, 126, 117 | 122) => (first == voice || data) && message[..3] != [90, 0, 16],
        (120, 108 | 110, _, 126, 117 | 122) => first == voice,
        (114, 100, _, 126, 127) => first == voice || (!vhf && first == 113),
        (_, 108, _, 126, 127) | (_, 110, _, 110 | 111 | 126, 127) => format == many && first == voice,
        _ => false,
    }
}
