//! Four colours for the 48 contiguous United States.

csp_dsl::csp! {
    pub model States {
        var al, ar, az, ca, co, ct, de, fl, ga, ia, id, il, ind, ks, ky, la, ma, md, me, mi, mn, mo, ms, mt,
            nc, nd, ne, nh, nj, nm, nv, ny, oh, ok, or, pa, ri, sc, sd, tn, tx, ut, va, vt, wa, wi, wv, wy: u8 in 0..4;

        // Each border is listed once.
        for next in [fl, ga, ms, tn] { al != next; }
        for next in [la, mo, ms, ok, tn, tx] { ar != next; }
        for next in [ca, nm, nv, ut] { az != next; }
        for next in [nv, or] { ca != next; }
        for next in [ks, ne, nm, ok, ut, wy] { co != next; }
        for next in [ma, ny, ri] { ct != next; }
        for next in [md, nj, pa] { de != next; }
        for next in [fl, nc, sc, tn] { ga != next; }
        for next in [il, mn, mo, ne, sd, wi] { ia != next; }
        for next in [mt, nv, or, ut, wa, wy] { id != next; }
        for next in [ind, ky, mo, wi] { il != next; }
        for next in [ky, mi, oh] { ind != next; }
        for next in [mo, ne, ok] { ks != next; }
        for next in [mo, oh, tn, va, wv] { ky != next; }
        for next in [ms, tx] { la != next; }
        for next in [nh, ny, ri, vt] { ma != next; }
        for next in [pa, va, wv] { md != next; }
        for next in [oh, wi] { mi != next; }
        for next in [nd, sd, wi] { mn != next; }
        for next in [ne, ok, tn] { mo != next; }
        for next in [nd, sd, wy] { mt != next; }
        for next in [sc, tn, va] { nc != next; }
        for next in [me, vt] { nh != next; }
        for next in [or, ut] { nv != next; }
        for next in [nj, pa, vt] { ny != next; }
        for next in [nj, oh, wv] { pa != next; }
        for next in [nd, ne, wy] { sd != next; }
        for next in [ms, va] { tn != next; }
        for next in [nm, ok] { tx != next; }
        for next in [oh, va] { wv != next; }
        for next in [ne, ut] { wy != next; }
        nm != ok;
        or != wa;
    }
}
