SHOWS = {
    "ensemble": ["Drone .* Tune-in .* Passage"],
    "drone": [r"Sound on .* Dügâh \+ Nevâ", lambda rig: len(rig.output.mix.sounds) == 2],
    "tune-in": [
        r"Player 3 .*\+4.1 .*Sharp ±1.2 Next player",
        r"\+0.6 cents Dügâh · In tune Player 1 −7.2 cents Kaba dügâh · Flat Player 2 \+4.1 cents Nevâ",
    ],
    "passage-waiting": ["Passage .* It needs one melodic line"],
    "passage-listening": ["Stop 0 notes heard Play for half a minute"],
    "passage": [r"Drifted sharp \+1[456] ±\d cents .* in 10 notes Çârgâh"],
    "passage-ahenk": ["Too little to tell .* Check the ahenk .* Ahenk"],
    "passage-disagree": ["The players disagree They are about 30 cents apart.* Tune-in"],
}
