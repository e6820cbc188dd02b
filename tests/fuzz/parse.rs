//! Any text is read or refused at a real place, and what is read prints as a text for the same polynomial.
//! A set that is decided within a second has as many components as isolated points at least.

#![no_main]

use acnode_compute::{Context, Enclosure, Error, Formula, Polynomial, Set, Values, View};

fn read(text: &str) -> Result<Polynomial, Error> {
    let formula: Formula = text.parse()?;
    let values = formula.parameters(&Values::new()).into_iter().map(|name| (name.into(), (2, 3).into())).collect();
    Ok(formula.equation(&values, &Context::default())?.polynomial)
}

fn decide(text: &str) -> Result<Set, Error> {
    let (formula, context): (Formula, _) = (text.parse()?, Context::default());
    let values = formula.slider_names(&Values::new()).into_iter().map(|name| (name.into(), (2, 3).into())).collect();
    let ((_alive, ended), watched) = (std::sync::mpsc::channel::<()>(), context.clone());
    std::thread::spawn(move || {
        let _ = ended.recv_timeout(std::time::Duration::from_secs(1));
        watched.cancel();
    });
    if formula.may_be_transcendental(&values) {
        let side = [(-3).into(), 3.into()];
        Enclosure::new(&formula, &values, &context)?.draw(&View::new(side.clone(), side, [8, 8])?, &context)?;
    }
    Set::after(None, &formula, &values, &context)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(set) = decide(text) {
        assert!(set.components() >= set.isolated_points());
    }
    match read(text) {
        Ok(polynomial) if polynomial.degree() <= 20 && polynomial.variables() == ["x", "y"] => {
            // The limit on coefficients is checked on estimates, which differ between the two forms.
            for printed in [format!("{polynomial}"), format!("{polynomial:#}")].iter().filter(|text| text.len() < 9000)
            {
                assert_eq!(read(printed).as_ref(), Ok(&polynomial), "{printed}");
            }
        }
        Err(Error::Input(error)) => assert!(text.is_char_boundary(error.span.start)),
        _ => {}
    }
});
