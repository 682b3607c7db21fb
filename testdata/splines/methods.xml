<batten version="1">
  <page width="420" height="250">
    <g fill="none" stroke="#14213d" stroke-width="2" stroke-linecap="round">
      <interpolate method="lagrange" parameters="uniform" stroke="#d55e00" points="70,205 85,80 165,55 190,150 285,185 370,85"/>
      <interpolate method="catmull-rom" parameters="centripetal" stroke="#009e73" points="70,205 85,80 165,55 190,150 285,185 370,85"/>
      <interpolate method="natural" stroke="#0072b2" points="70,205 85,80 165,55 190,150 285,185 370,85"/>
      <path stroke-width="7" d="M70 205h0M85 80h0M165 55h0M190 150h0M285 185h0M370 85h0"/>
      <g stroke="none" font-family="serif" font-size="13">
        <text x="240" y="30" fill="#0072b2">natural</text>
        <text x="240" y="48" fill="#009e73">Catmull-Rom</text>
        <text x="240" y="66" fill="#d55e00">Lagrange</text>
      </g>
    </g>
  </page>
</batten>
