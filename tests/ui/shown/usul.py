SHOWS = {
    "usuls": ["Usul .* Sofyan"],
    "usul": ["Aksak 9/8 .* Listen Repeat Play along"],
    "usul-along": ["Aksak .* Stop Late, 80 ms"],
    "usul-result": [r"92 Work on stroke 2 \(te\): it comes early"],
    "usul-options": ["Aksak Progress .* Cycles in a take"],
    "usul-history": ["Takes: 6 · best 92 · last 88"],
    "usul-strokes": ["Teach your düm and tek Play four düms"],
    "usul-delay": ["Measure the delay Start"],
    "usul-velvele": ["Velvele .* kâ 1 dü ½"],
    "usul-long": ["Devr-i Kebîr 28/4 .* Stop Cycle 1"],
}
