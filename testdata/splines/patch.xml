<batten version="1">
  <model fill="#9cc3e0" stroke="#14213d" stroke-width="0.3">
    <surface degree="3 3" count="4 4"
             points="0,0,0   30,0,18  60,0,18  90,0,0
                     0,30,14 30,30,46 60,30,46 90,30,14
                     0,60,14 30,60,46 60,60,46 90,60,14
                     0,90,0  30,90,18 60,90,18 90,90,0"/>
  </model>
</batten>
