<batten version="1">
  <page width="420" height="250">
    <g fill="none" stroke="#14213d" stroke-width="2" stroke-linecap="round">
      <bspline degree="3" points="60,225 25,140 110,25 300,25 395,150 320,225"
               knots="0 0 0 0 1 2 3 3 3 3"/>
    </g>
  </page>
</batten>
