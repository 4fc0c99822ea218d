//! A dense matrix of anything.

use crate::job::{self, limits};
use crate::number::Field;
use std::ops::{Index, IndexMut};

#[derive(Debug, Clone, PartialEq)]
pub struct Matrix<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        limits::LENGTH.check(rows as f64 * columns as f64);
        Matrix { rows, columns, entries: (0..rows * columns).map(|k| entry(k / columns, k % columns)).collect() }
    }

    /// From `rows * columns` entries, row after row.
    pub fn from_entries(rows: usize, columns: usize, entries: Vec<T>) -> Self {
        assert_eq!(rows * columns, entries.len());
        Matrix { rows, columns, entries }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    pub fn map<U>(&self, map: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix { rows: self.rows, columns: self.columns, entries: self.entries.iter().map(map).collect() }
    }

    pub fn try_map<U, E>(&self, map: impl FnMut(&T) -> Result<U, E>) -> Result<Matrix<U>, E> {
        Ok(Matrix::from_entries(self.rows, self.columns, self.entries.iter().map(map).collect::<Result<_, E>>()?))
    }
}

impl<T: Clone> Matrix<T> {
    pub fn from_rows(columns: usize, rows: &[Vec<T>]) -> Self {
        Matrix::from_fn(rows.len(), columns, |i, j| rows[i][j].clone())
    }

    pub fn to_rows(&self) -> Vec<Vec<T>> {
        (0..self.rows).map(|i| self.row(i).to_vec()).collect()
    }

    pub fn column(&self, j: usize) -> Vec<T> {
        (0..self.rows).map(|i| self[(i, j)].clone()).collect()
    }

    pub fn transposed(&self) -> Self {
        Matrix::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    pub fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Self {
        Matrix::from_fn(rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])].clone())
    }
}

impl<C: Field> Matrix<C> {
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Matrix::from_fn(self.rows, other.columns, |_, _| C::zero());
        for i in 0..self.rows {
            for (k, x) in self.row(i).iter().enumerate().filter(|(_, x)| !x.is_zero()) {
                job::poll();
                product.row_mut(i).iter_mut().zip(other.row(k)).for_each(|(sum, y)| sum.add_product(x, y));
            }
        }
        product
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;
    fn index(&self, (i, j): (usize, usize)) -> &T {
        &self.entries[i * self.columns + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        &mut self.entries[i * self.columns + j]
    }
}
