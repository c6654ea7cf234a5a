rules:
  - {id: low-pdop, clause: "2.1", title: Low PDOP, obligation: shall, declared: pdop, below: 3}
  - {id: sky, clause: "2.2", title: Clear sky, obligation: shall, attest: The sky was clear.}
  - {id: snow, clause: "2.3", title: No snow, obligation: should, attest: The ground was bare.}
  - {id: tide, clause: "2.4", title: Low tide, obligation: shall, attest: The tide was low.}
