<batten version="1">
  <page width="420" height="250">
    <g fill="none" stroke="#14213d" stroke-width="2" stroke-linecap="round">
      <nurbs degree="2"
             points="305,125 305,220 210,220 115,220 115,125 115,30 210,30 305,30 305,125"
             weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1
                      0.7071067811865476 1"
             knots="0 0 0 1 1 2 2 3 3 4 4 4"/>
    </g>
  </page>
</batten>
