//! Just enough of Hyperscan's C interface to count the ends of matches.

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use anyhow::{Result, bail, ensure};
use bench_job::Syntax;

const SUCCESS: c_int = 0;
const MODE_BLOCK: c_uint = 1;
const FLAG_MULTILINE: c_uint = 4;
const FLAG_UTF8: c_uint = 32;
const FLAG_UCP: c_uint = 64;

#[repr(C)]
struct CompileError {
    message: *const c_char,
    expression: c_int,
}

type OnMatch = extern "C" fn(c_uint, u64, u64, c_uint, &mut usize) -> c_int;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_compile_lit_multi(
        patterns: *const *const u8,
        flags: *const c_uint,
        ids: *const c_uint,
        lengths: *const usize,
        elements: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: &mut *mut c_void,
        error: &mut *mut CompileError,
    ) -> c_int;
    fn hs_compile_multi(
        expressions: *const *const u8,
        flags: *const c_uint,
        ids: *const c_uint,
        elements: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: &mut *mut c_void,
        error: &mut *mut CompileError,
    ) -> c_int;
    fn hs_alloc_scratch(database: *const c_void, scratch: &mut *mut c_void) -> c_int;
    fn hs_scan(
        database: *const c_void,
        text: *const u8,
        length: c_uint,
        flags: c_uint,
        scratch: *mut c_void,
        on_match: OnMatch,
        count: &mut usize,
    ) -> c_int;
    fn hs_database_info(database: *const c_void, info: &mut *mut c_char) -> c_int;
    fn hs_free_scratch(scratch: *mut c_void) -> c_int;
    fn hs_free_database(database: *mut c_void) -> c_int;
}

pub struct Hyperscan {
    database: *mut c_void,
    scratch: *mut c_void,
}

impl Hyperscan {
    /// Compiles for this CPU, which is what a null platform asks for.
    pub fn new(patterns: &[Vec<u8>], syntax: Syntax) -> Result<Self> {
        let elements = c_uint::try_from(patterns.len())?;
        let expressions = patterns.iter().filter(|_| syntax != Syntax::Literal);
        let expressions = expressions.cloned().map(CString::new).collect::<Result<Vec<_>, _>>()?;
        let pointers: Vec<_> = match syntax {
            Syntax::Literal => patterns.iter().map(Vec::as_ptr).collect(),
            _ => expressions.iter().map(|expression| expression.as_ptr().cast()).collect(),
        };
        let lengths: Vec<_> = patterns.iter().map(Vec::len).collect();
        let flag = match syntax {
            Syntax::Literal => 0,
            Syntax::AsciiRegex => FLAG_MULTILINE,
            Syntax::UnicodeRegex => FLAG_MULTILINE | FLAG_UTF8 | FLAG_UCP,
        };
        let flags = vec![flag; patterns.len()];
        // Patterns that share an id and an end would be reported once.
        let ids: Vec<_> = (0..elements).collect();
        let mut built = Hyperscan { database: null_mut(), scratch: null_mut() };
        let mut error = null_mut();
        // SAFETY: each array holds `elements` items, expressions end with a NUL, and a failed
        // compile sets `error`.
        unsafe {
            let status = if syntax == Syntax::Literal {
                hs_compile_lit_multi(
                    pointers.as_ptr(),
                    flags.as_ptr(),
                    ids.as_ptr(),
                    lengths.as_ptr(),
                    elements,
                    MODE_BLOCK,
                    null(),
                    &mut built.database,
                    &mut error,
                )
            } else {
                hs_compile_multi(
                    pointers.as_ptr(),
                    flags.as_ptr(),
                    ids.as_ptr(),
                    elements,
                    MODE_BLOCK,
                    null(),
                    &mut built.database,
                    &mut error,
                )
            };
            if status != SUCCESS {
                bail!("Hyperscan: {}", CStr::from_ptr((*error).message).to_string_lossy());
            }
            let status = hs_alloc_scratch(built.database, &mut built.scratch);
            ensure!(status == SUCCESS, "hs_alloc_scratch gave {status}");
        }
        Ok(built)
    }

    pub fn count(&mut self, text: &[u8]) -> usize {
        extern "C" fn on_match(_: c_uint, _: u64, _: u64, _: c_uint, count: &mut usize) -> c_int {
            *count += 1;
            0
        }
        let length = c_uint::try_from(text.len()).expect("the corpus has no text of 4 GB");
        let mut count = 0;
        // SAFETY: the scratch was made for this database, and `&mut self` makes it ours alone.
        let status = unsafe {
            hs_scan(self.database, text.as_ptr(), length, 0, self.scratch, on_match, &mut count)
        };
        assert_eq!(status, SUCCESS, "hs_scan failed");
        count
    }

    /// The version, and the instruction set that the database was compiled for.
    pub fn info(&self) -> String {
        let mut info = null_mut();
        // SAFETY: on success `info` is a C string, which is never freed.
        unsafe {
            assert_eq!(hs_database_info(self.database, &mut info), SUCCESS);
            CStr::from_ptr(info).to_string_lossy().into_owned()
        }
    }
}

impl Drop for Hyperscan {
    fn drop(&mut self) {
        // SAFETY: each pointer is null, which Hyperscan accepts, or owned by `self`.
        unsafe {
            hs_free_scratch(self.scratch);
            hs_free_database(self.database);
        }
    }
}
