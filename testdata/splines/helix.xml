<batten version="1">
  <model fill="none" stroke="#14213d" stroke-width="0.5">
    <bspline degree="3" knots="uniform" dimension="3"
             points="0,-40,0 40,0,10 0,40,20 -40,0,30 0,-40,40 40,0,50 0,40,60 -40,0,70 0,-40,80"/>
  </model>
</batten>
