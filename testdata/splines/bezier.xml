<batten version="1">
  <page width="420" height="250">
    <g fill="none" stroke="#14213d" stroke-width="2" stroke-linecap="round">
      <bezier points="30,220 100,40 310,25 390,205"/>
    </g>
  </page>
</batten>
