//! Inputs of about a given size, the same on every run.

use fastrand::Rng;

const SEED: u64 = 1968;

fn repeated(size: usize, separator: &str, mut part: impl FnMut(&mut Rng, &mut String)) -> String {
    let (mut text, mut rng) = (String::new(), Rng::with_seed(SEED));
    part(&mut rng, &mut text);
    while text.len() < size {
        text += separator;
        part(&mut rng, &mut text);
    }
    text
}

fn expression(rng: &mut Rng, text: &mut String, depth: usize, leaf: fn(&mut Rng) -> String) {
    for index in 0..rng.usize(1..6) {
        if index > 0 {
            *text += [" + ", " - ", " * ", "*"][rng.usize(..4)];
        }
        if depth > 0 && rng.usize(..4) == 0 {
            text.push('(');
            expression(rng, text, depth - 1, leaf);
            text.push(')');
        } else {
            *text += &leaf(rng);
        }
    }
}

fn number(rng: &mut Rng) -> String {
    let bound = 10u64.pow(rng.u32(1..6));
    rng.u64(..bound).to_string()
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(2..12)).map(|_| rng.lowercase()).collect()
}

pub fn arithmetic(size: usize) -> String {
    repeated(size, " +\n", |rng, text| expression(rng, text, 8, number))
}

fn json_value(rng: &mut Rng, text: &mut String, depth: usize) {
    match rng.usize(..if depth == 0 { 7 } else { 11 }) {
        0 => *text += ["null", "true", "false"][rng.usize(..3)],
        1 | 2 => *text += &number(rng),
        3 => *text += &format!("-{}.{}", number(rng), number(rng)),
        4 | 5 => *text += &format!("\"{}\"", word(rng)),
        6 => *text += &format!("\"{} {} é {}\\n\"", word(rng), word(rng), word(rng)),
        kind => {
            let is_object = kind > 8;
            text.push(if is_object { '{' } else { '[' });
            for index in 0..rng.usize(..8) {
                *text += if index > 0 { ", " } else { "" };
                if is_object {
                    *text += &format!("\"{}\": ", word(rng));
                }
                json_value(rng, text, depth - 1);
            }
            text.push(if is_object { '}' } else { ']' });
        }
    }
}

pub fn json(size: usize) -> String {
    format!("[{}]", repeated(size, ",\n", |rng, text| json_value(rng, text, 5)))
}

pub fn lua(size: usize) -> String {
    let value = |rng: &mut Rng| {
        let mut text = String::new();
        expression(rng, &mut text, 1, |rng| {
            ["item", "count", "self.size", "#list", "list[index]", "42"][rng.usize(..6)].into()
        });
        text
    };
    repeated(size, "\n", |rng, text| {
        *text += &format!(
            "-- {} {}\nfunction module:f_{}(list, item, ...)\n  local count = 0\n",
            word(rng),
            word(rng),
            word(rng)
        );
        for _ in 0..rng.usize(1..8) {
            *text += &match rng.usize(..4) {
                0 => {
                    format!("  for index = 1, {} do\n    if {} > count then break end\n  end\n", value(rng), value(rng))
                }
                1 => format!("  local v_{} = {{ name = \"{}\", {}, ... }}\n", word(rng), word(rng), value(rng)),
                2 => format!("  table.insert(list, function(index) return {} end)\n", value(rng)),
                _ => format!("  count = {}\n", value(rng)),
            };
        }
        *text += "  return count\nend\n";
    })
}
