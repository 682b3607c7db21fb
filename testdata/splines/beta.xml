<batten version="1">
  <page width="420" height="250">
    <g fill="none" stroke="#14213d" stroke-width="2" stroke-linecap="round">
      <polygon stroke="#7d8896" stroke-width="0.8" points="60,215 40,60 200,25 380,70 330,220 210,130"/>
      <beta-spline periodic="true" stroke="#0072b2" points="60,215 40,60 200,25 380,70 330,220 210,130"/>
      <beta-spline periodic="true" stroke="#009e73" tension="15" points="60,215 40,60 200,25 380,70 330,220 210,130"/>
      <beta-spline periodic="true" stroke="#d55e00" bias="3" points="60,215 40,60 200,25 380,70 330,220 210,130"/>
      <g stroke="none" font-family="serif" font-size="13" text-anchor="middle">
        <text x="200" y="196" fill="#0072b2">bias 1, tension 0</text>
        <text x="200" y="214" fill="#009e73">tension 15</text>
        <text x="200" y="232" fill="#d55e00">bias 3</text>
      </g>
    </g>
  </page>
</batten>
