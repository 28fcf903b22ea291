SHOWS = {
    "scripts-tuner": [r"دستگاه سه‌گاه ۲ استاد پرویز · Bolâhenk", r"سه‌گاه 359.\d+ Hz .* −6.4"],
    "scripts-packs": [r"Ἦχος πλάγιος .* Հիջազ թաքսիմ .* تقسيم بياتي \(1928\) .* دستگاه", "Ἰωάννης · ", "Ուտի Արամ · "],
    "scripts-notice": [r"حجاز 2.akort is missing"],
}
