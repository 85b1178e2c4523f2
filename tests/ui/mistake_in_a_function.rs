csp_dsl::csp! {
    fn rises(row: &[u8]) {
        for i in 0..row.len() { row[i] < row[i + 1]; }
    }
    model M {
        var rows: [[u8; 3]; 4];
        for row in rows { rises(&row); }
    }
}

fn main() {}
