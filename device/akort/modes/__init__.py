"""The jobs that take the whole screen: kanun, frets, ensemble, usul and the recorder."""
