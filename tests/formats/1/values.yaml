format: 1
interswath: 7.5 cm
version: "1.2"
