SHOWS = {
    "stick-missing": ["Plug in a USB stick"],
    "stick-copying": ["Copying. Leave the stick in"],
    "stick-copied": ["You can take the stick out.* Files copied"],
    "stick": ["files on it: 1 .* Backups on it: 2 .*You can take the stick out"],
    "stick-backups": ["Backup 2 .* Backup 1"],
    "stick-restore": [r"Put this backup on the box\?"],
    "devices": [r"Microphone and output .*USB PnP Sound Device, 48.*Headphone socket, 48.* Input level −1\d dB"],
    "devices-choice": ["Automatic Headphone socket USB PnP Sound Device HDMI 0"],
    "devices-gain": [r"Mic gain .* Automatic gain .* Input level −1\d dB"],
    "storage-missing": ["Changes will be lost"],
    "doctor": ["Check the box .* Absent Touch"],
    "doctor-advice": ["No touch screen can be read"],
}
