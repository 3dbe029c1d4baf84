#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| modsdp_fuzz::workbook(bytes));
