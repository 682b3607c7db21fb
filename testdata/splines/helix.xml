<batten version="1">
  <model fill="none" stroke="#14213d" stroke-width="0.5">
    <bspline degree="3" knots="uniform" dimension="3"
             points="0,-60,0 60,0,14 0,60,28 -60,0,42 0,-60,56 60,0,70 0,60,84"/>
  </model>
</batten>
