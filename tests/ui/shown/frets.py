SHOWS = {
    "frets-layout": [r"Which frets\? 48 frets Tanbur"],
    "frets-length": [r"1040\|"],
    "frets": [r"Hüseynî aşîran .* Move 2.7 mm toward the nut \+5.0 cents"],
    "frets-table": ["1040 mm .* In place 53.0 mm from the nut"],
    "frets-bridge": [r"Move the bridge 1.8 mm away from the nut \+3.0 cents"],
    "frets-workshop": ["New instrument Tanbur 1"],
}
