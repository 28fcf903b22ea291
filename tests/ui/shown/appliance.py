SHOWS = {
    "stick-missing": ["Plug in a USB stick"],
    "stick-copying": ["Copying. Leave the stick in"],
    "stick": ["files on it: 1 .* Backups on it: 2"],
    "stick-backups": ["Backup 2 .* Backup 1"],
    "stick-restore": [r"Put this backup on the box\?"],
    "doctor": ["Check the box .* Absent Touch"],
    "doctor-advice": ["No touch screen can be read"],
}
