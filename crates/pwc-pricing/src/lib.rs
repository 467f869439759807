//! Labeling algorithms that find the machine schedule of least reduced cost.
