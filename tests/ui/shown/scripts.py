SHOWS = {
    "scripts-tuner": [r"دستگاه سه‌گاه ۲ استاد پرویز · Bolâhenk", r"سه‌گاه 359.\d+ Hz .* −6.4"],
    "scripts-packs": [r"Ἦχος πλάγιος τοῦ Δ. Ἰωάννης .* Հիջազ թաքսիմ Ուտի Արամ .* تقسيم بياتي \(1928\) .* دستگاه"],
    "scripts-notice": [r"حجاز 2.akort is missing"],
}
