SHOWS = {
    "ensemble": ["Drone .* Tune-in .* Passage"],
    "drone": [r"Sound on .* Dügâh \+ Nevâ", lambda rig: len(rig.output.mix.sounds) == 2],
    "tune-in": [r"\+0.6 cents Dügâh · In tune Player 1 −7.2 cents Kaba dügâh · Flat Player 2 \+4.1 cents Nevâ"],
    "passage-waiting": ["Passage .* It needs one melodic line"],
    "passage": [r"Drift \+[78].\d cents .* in 6 notes Çârgâh"],
}
