csp_dsl::csp! {
    #[serde(rename_all = "Title Case")]
    model M {
        #[serde(flatten)]
        var x in 0..3;
        #[serde(rename = "both")]
        var y, z in 0..3;
    }
}

fn main() {}
