"""What land-cover maps mean for the calculation. Arrays and numbers only: `inputs.maps` reads the files."""
