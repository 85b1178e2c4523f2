fn main() {
    let model = csp_dsl::builder::Builder::new("M");
    let (weight, x) = (3_u32, model.int("x", 0..9));
    model.maximize(weight * x);
}
