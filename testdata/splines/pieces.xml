<batten version="1">
  <page width="420" height="250">
    <g fill="none" stroke="#14213d" stroke-width="2" stroke-linecap="round">
      <bezier points="25,190 35,100 90,70 150,80"/>
      <bezier points="150,80 185,130 230,190 280,175"/>
      <bezier points="280,175 335,185 380,140 390,60"/>
    </g>
  </page>
</batten>
