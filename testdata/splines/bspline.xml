<batten version="1">
  <page width="420" height="250">
    <g fill="none" stroke="#14213d" stroke-width="2" stroke-linecap="round">
      <bspline degree="3" points="25,190 45,70 150,40 205,195 310,190 290,70 385,55"
               knots="0 0 0 0 1 2 3 4 4 4 4"/>
    </g>
  </page>
</batten>
