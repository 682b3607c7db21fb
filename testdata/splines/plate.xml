<batten version="1">
  <page width="420" height="250">
    <defs>
      <path id="plate" fill-rule="evenodd"
            d="M326 125A36 36 0 0 1 254 125A36 36 0 0 1 326 125Z
               M50 45H150V105H175V45H290A80 80 0 0 1 290 205H215C190 150 120 150 95 205H50Z"/>
    </defs>
    <use href="#plate" fill="none" stroke="#d55e00" stroke-width="1.5"/>
    <use href="#plate" fill="#dbe4ee" stroke="#14213d" stroke-width="1.5"/>
  </page>
</batten>
