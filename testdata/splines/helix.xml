<batten version="1">
  <model fill="none" stroke="#14213d" stroke-width="0.5">
    <bspline degree="3" knots="uniform" dimension="3"
             points="0,-60,0 60,0,10 0,60,20 -60,0,30 0,-60,40 60,0,50 0,60,60"/>
  </model>
</batten>
