//! A system, and the main questions about it.

use super::answers::{self, Answer, Prevariety, PuiseuxBranch, Solution};
use super::session::{Error, Session};
use crate::builtins::system_in;
use crate::curves::Branch;
use crate::interp::{FromValue, Interp, IntoValue, Named, Outcome, SystemArgument, Value};
use crate::number::IBig;
use crate::polyhedral::Fan;
use crate::solve::{Evidence, Root};
use std::rc::Rc;

/// Polynomial equations. Each question about them runs by itself, on all cores, with the default limits and seed.
#[derive(Debug, Clone)]
pub struct PolynomialSystem {
    text: String,
    variables: Vec<String>,
}

impl PolynomialSystem {
    /// Reads a polynomial or an equation on each line, or any format that `readSystem` knows.
    ///
    /// ```
    /// let system = puiseux::PolynomialSystem::parse("x^2 + y^2 = 5\nx*y = 2")?;
    /// assert_eq!(system.variables(), ["x", "y"]);
    /// assert!(puiseux::PolynomialSystem::parse("x^2 + (y").is_err());
    /// # Ok::<(), puiseux::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<PolynomialSystem, Error> {
        let names = |interp: &mut Interp| {
            Ok(SystemArgument::convert(&system_in(interp, "input", text, None)?)?.ring.names.to_vec())
        };
        Ok(PolynomialSystem { variables: Session::quiet().perform(names)?, text: text.into() })
    }

    /// Their order is that of all coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    fn ask<T>(
        &self,
        builtin: &str,
        options: Vec<Value>,
        read: impl FnOnce(&Interp, &Value) -> Outcome<T>,
    ) -> Result<Answer<T>, Error> {
        Session::quiet().perform(|interp| {
            interp.warnings = Some(Vec::new());
            let system = system_in(interp, "input", &self.text, None)?;
            let result = interp.call_builtin(builtin, [vec![system], options].concat())?;
            // Fans and volumes are found in exact arithmetic throughout.
            let unlisted = if result.as_items().is_some() { Evidence::Numerical } else { Evidence::Proved };
            let evidence = interp.provenance(&result).map_or(unlisted, |provenance| provenance.evidence);
            Ok(Answer { value: read(interp, &result)?, evidence, warnings: interp.warnings.take().unwrap_or_default() })
        })
    }

    /// The isolated complex solutions, as `solveSystem` finds them.
    ///
    /// ```
    /// let answer = puiseux::PolynomialSystem::parse("x^2 + y^2 - 5\nx*y - 2")?.solve()?;
    /// assert_eq!((answer.value.len(), answer.evidence), (4, puiseux::Evidence::Proved));
    /// assert!(answer.value.iter().all(|point| point.is_real && (point.coordinates[0] * point.coordinates[1] - 2.0).norm() < 1e-14));
    ///
    /// // A line is no isolated solution, and the answer says that it was left out.
    /// let answer = puiseux::PolynomialSystem::parse("x*(x - 1)\nx*(y - 2)")?.solve()?;
    /// assert!(answer.value.len() == 1 && !answer.warnings.is_empty());
    /// # Ok::<(), puiseux::Error>(())
    /// ```
    pub fn solve(&self) -> Result<Answer<Vec<Solution>>, Error> {
        let read = |_: &Interp, list: &Value| {
            Vec::<Rc<Root>>::convert(list)?.iter().map(|root| answers::solution(root)).collect()
        };
        self.ask("solveSystem", Vec::new(), read)
    }

    /// The branches of its curves where the first variable is 0, right at least up to `t^order`, as `branches` finds them.
    ///
    /// ```
    /// let answer = puiseux::PolynomialSystem::parse("x^3 + x^4 - y^2")?.branches(6)?;
    /// let cusp = &answer.value[0];
    /// assert_eq!(cusp.tropism, [Some(2), Some(3)]);
    /// let y: Vec<_> = cusp.coordinates[1].terms.iter().map(|term| (term.text.as_str(), term.exponent)).collect();
    /// assert_eq!((y, cusp.coordinates[1].order), (vec![("1", 3), ("1/2", 5)], Some(6)));
    /// # Ok::<(), puiseux::Error>(())
    /// ```
    pub fn branches(&self, order: u32) -> Result<Answer<Vec<PuiseuxBranch>>, Error> {
        self.ask("branches", vec![Value::rule(Value::symbol("Order"), order.into_value())], |interp, list| {
            let branch = |item: &Value| answers::branch(&Rc::<Named<Branch>>::convert(item)?.value, interp.show(item));
            list.as_items().unwrap_or_default().iter().map(branch).collect()
        })
    }

    /// The common refinement of the tropical hypersurfaces of the equations.
    ///
    /// ```
    /// let line = puiseux::PolynomialSystem::parse("x + y + 1")?.prevariety()?.value;
    /// assert_eq!(line.rays, [[-1, -1], [0, 1], [1, 0]]);
    /// # Ok::<(), puiseux::Error>(())
    /// ```
    pub fn prevariety(&self) -> Result<Answer<Prevariety>, Error> {
        self.ask("tropicalPrevariety", Vec::new(), |_, fan| answers::prevariety(&*Rc::<Fan>::convert(fan)?))
    }

    /// Bernstein's bound on the isolated solutions with no zero coordinate. It needs as many equations as variables.
    ///
    /// ```
    /// assert_eq!(puiseux::PolynomialSystem::parse("x^2 + y^2 - 5\nx*y - 2")?.mixed_volume()?.value, 4);
    /// # Ok::<(), puiseux::Error>(())
    /// ```
    pub fn mixed_volume(&self) -> Result<Answer<u128>, Error> {
        let read = |_: &Interp, volume: &Value| {
            u128::try_from(IBig::convert(volume)?).map_err(|_| answers::too_large("128 bits"))
        };
        self.ask("mixedVolume", Vec::new(), read)
    }
}
