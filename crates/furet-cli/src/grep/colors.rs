//! GNU grep's colours, and the `GREP_COLORS` that changes them.

use crate::console::Out;

/// What a piece of output is.
#[derive(Clone, Copy)]
pub enum Part {
    SelectedMatch,
    ContextMatch,
    FileName,
    LineNumber,
    Offset,
    Separator,
}

pub struct Colors {
    /// The SGR parameters of each [`Part`].
    codes: [String; 6],
    erases_line: bool,
}

impl Colors {
    pub fn from_environment() -> Colors {
        let mut colors = Colors {
            codes: ["01;31", "01;31", "35", "32", "32", "36"].map(String::from),
            erases_line: true,
        };
        for setting in std::env::var("GREP_COLORS").unwrap_or_default().split(':') {
            colors.erases_line &= setting != "ne";
            let Some((name, code)) = setting.split_once('=') else { continue };
            for (own, slot) in
                ["ms", "mc", "fn", "ln", "bn", "se"].into_iter().zip(&mut colors.codes)
            {
                let is_named = name == own || (name == "mt" && own.starts_with('m'));
                if is_named && code.bytes().all(|byte| byte.is_ascii_digit() || byte == b';') {
                    *slot = code.to_owned();
                }
            }
        }
        colors
    }

    pub fn paint(&self, out: &mut impl Out, part: Part, bytes: &[u8]) {
        let (code, erase) =
            (&self.codes[part as usize], if self.erases_line { "\x1b[K" } else { "" });
        if code.is_empty() {
            return out.text(bytes);
        }
        out.buffer().extend(["\x1b[", code, "m", erase].into_iter().flat_map(str::bytes));
        out.text(bytes);
        out.buffer().extend(["\x1b[m", erase].into_iter().flat_map(str::bytes));
    }
}
