//! The few calls of FreeType 2.14.3 that the benchmarks need.

use std::{
    ffi::{CString, c_char, c_int, c_long, c_uint, c_void},
    path::Path,
    ptr::null_mut,
};

pub const NO_HINTING: i32 = 0x2;
pub const RENDER: i32 = 0x4;
pub const TARGET_MONO: i32 = 2 << 16;
pub const TARGET_LCD: i32 = 3 << 16;
const NO_BITMAP: i32 = 0x8;
const NO_AUTOHINT: i32 = 0x8000;

type Handle = *mut c_void;

pub struct FreeType {
    library: Handle,
    new_face: unsafe extern "C" fn(Handle, *const c_char, c_long, *mut Handle) -> c_int,
    done_face: unsafe extern "C" fn(Handle) -> c_int,
    set_pixel_sizes: unsafe extern "C" fn(Handle, c_uint, c_uint) -> c_int,
    char_index: unsafe extern "C" fn(Handle, c_long) -> c_uint,
    load_glyph: unsafe extern "C" fn(Handle, c_uint, i32) -> c_int,
}

impl FreeType {
    /// A library that uses version 35 or 40 of the interpreter.
    pub fn new(interpreter: c_uint) -> Self {
        // SAFETY: the signatures are those of FreeType's headers, and the library is never unloaded.
        unsafe {
            let code = libloading::Library::new(crate::corpus::setting("GRIDFIT_FREETYPE"));
            let code = Box::leak(Box::new(code.expect("FreeType loads")));
            macro_rules! function {
                ($name:literal) => {
                    *code.get($name).expect("FreeType has the function")
                };
            }
            let init: unsafe extern "C" fn(*mut Handle) -> c_int = function!(b"FT_Init_FreeType");
            let version: unsafe extern "C" fn(Handle, *mut c_int, *mut c_int, *mut c_int) =
                function!(b"FT_Library_Version");
            let set: unsafe extern "C" fn(
                Handle,
                *const c_char,
                *const c_char,
                *const c_uint,
            ) -> c_int = function!(b"FT_Property_Set");
            let (mut library, mut found) = (null_mut(), (0, 0, 0));
            assert_eq!(init(&mut library), 0);
            version(library, &mut found.0, &mut found.1, &mut found.2);
            assert_eq!(found, (2, 14, 3));
            assert_eq!(
                set(
                    library,
                    c"truetype".as_ptr(),
                    c"interpreter-version".as_ptr(),
                    &interpreter
                ),
                0
            );
            Self {
                library,
                new_face: function!(b"FT_New_Face"),
                done_face: function!(b"FT_Done_Face"),
                set_pixel_sizes: function!(b"FT_Set_Pixel_Sizes"),
                char_index: function!(b"FT_Get_Char_Index"),
                load_glyph: function!(b"FT_Load_Glyph"),
            }
        }
    }

    pub fn open(&self, path: &Path) -> Face<'_> {
        let path = CString::new(path.as_os_str().as_encoded_bytes()).unwrap();
        let mut handle = null_mut();
        // SAFETY: the library is live and the path ends in a NUL.
        assert_eq!(
            unsafe { (self.new_face)(self.library, path.as_ptr(), 0, &mut handle) },
            0
        );
        Face {
            freetype: self,
            handle,
        }
    }
}

pub struct Face<'a> {
    freetype: &'a FreeType,
    handle: Handle,
}

impl Face<'_> {
    pub fn glyph(&self, character: char) -> u32 {
        // SAFETY: the face is live.
        unsafe { (self.freetype.char_index)(self.handle, character as c_long) }
    }

    /// Sets the size, which makes `prep` run again, and loads each glyph.
    pub fn fill(&self, size: u32, glyphs: &[u32], flags: i32) {
        // SAFETY: the face is live.
        unsafe {
            assert_eq!((self.freetype.set_pixel_sizes)(self.handle, 0, size), 0);
            for &glyph in glyphs {
                assert_eq!(
                    (self.freetype.load_glyph)(self.handle, glyph, flags | NO_BITMAP | NO_AUTOHINT),
                    0
                );
            }
        }
    }
}

impl Drop for Face<'_> {
    fn drop(&mut self) {
        // SAFETY: the face is live, and is not used again.
        unsafe { (self.freetype.done_face)(self.handle) };
    }
}
