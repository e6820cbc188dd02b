//! Any text is read or refused at a real place, and what is read prints as a text for the same polynomial.

#![no_main]

use acnode_compute::{Context, Error, Formula, Polynomial, Values};

fn read(text: &str) -> Result<Polynomial, Error> {
    let formula: Formula = text.parse()?;
    let values = formula.parameters(&Values::new()).into_iter().map(|name| (name.into(), (2, 3).into())).collect();
    Ok(formula.equation(&values, &Context::default())?.polynomial)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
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
