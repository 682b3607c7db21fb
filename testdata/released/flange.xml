<?xml version="1.0" encoding="UTF-8"?>
<batten version="1">
 <title>Flange</title>
 <layer name="Part"/>
 <layer name="Dimensions"/>
 <layer name="Frame"/>
 <model source-unit="mm">
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="50,0,10 50,50,10 0,50,10 -50,50,10 -50,0,10 -50,-50,10 0,-50,10 50,-50,10 50,0,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="25,0,30 25,25,30 0,25,30 -25,25,30 -25,0,30 -25,-25,30 0,-25,30 25,-25,30 25,0,30" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="15,0,30 15,15,30 0,15,30 -15,15,30 -15,0,30 -15,-15,30 0,-15,30 15,-15,30 15,0,30" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  <g name="Bolt hole" layer="Part">
   <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="43,0,10 43,5,10 38,5,10 33,5,10 33,0,10 33,-5,10 38,-5,10 43,-5,10 43,0,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  </g>
  <g name="Bolt hole" layer="Part">
   <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="23.999999999999925,32.90896534380871,10 23.999999999999925,37.90896534380871,10 18.999999999999925,37.90896534380871,10 13.999999999999925,37.90896534380871,10 13.999999999999925,32.90896534380871,10 13.999999999999925,27.90896534380871,10 18.999999999999925,27.90896534380871,10 23.999999999999925,27.90896534380871,10 23.999999999999925,32.90896534380871,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  </g>
  <g name="Bolt hole" layer="Part">
   <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="-14.000000000000153,32.908965343808575,10 -14.000000000000153,37.908965343808575,10 -19.000000000000153,37.908965343808575,10 -24.000000000000153,37.908965343808575,10 -24.000000000000153,32.908965343808575,10 -24.000000000000153,27.908965343808575,10 -19.000000000000153,27.908965343808575,10 -14.000000000000153,27.908965343808575,10 -14.000000000000153,32.908965343808575,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  </g>
  <g name="Bolt hole" layer="Part">
   <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="-33,-2.6535258175207814e-13,10 -33,4.999999999999734,10 -38,4.999999999999734,10 -43,4.999999999999734,10 -43,-2.6535258175207814e-13,10 -43,-5.000000000000266,10 -38,-5.000000000000266,10 -33,-5.000000000000266,10 -33,-2.6535258175207814e-13,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  </g>
  <g name="Bolt hole" layer="Part">
   <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="-13.999999999999694,-32.908965343808845,10 -13.999999999999694,-27.908965343808845,10 -18.999999999999694,-27.908965343808845,10 -23.999999999999694,-27.908965343808845,10 -23.999999999999694,-32.908965343808845,10 -23.999999999999694,-37.908965343808845,10 -18.999999999999694,-37.908965343808845,10 -13.999999999999694,-37.908965343808845,10 -13.999999999999694,-32.908965343808845,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  </g>
  <g name="Bolt hole" layer="Part">
   <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="24.000000000000384,-32.90896534380845,10 24.000000000000384,-27.908965343808447,10 19.000000000000384,-27.908965343808447,10 14.000000000000384,-27.908965343808447,10 14.000000000000384,-32.90896534380845,10 14.000000000000384,-37.90896534380845,10 19.000000000000384,-37.90896534380845,10 24.000000000000384,-37.90896534380845,10 24.000000000000384,-32.90896534380845,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  </g>
  <bezier layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" stroke-dasharray="12 1.5 2 1.5" vector-effect="pen" closed="true" degree="2" dimension="3" points="38,0,10 38,38,10 0,38,10 -38,38,10 -38,0,10 -38,-38,10 0,-38,10 38,-38,10 38,0,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
  <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
   <contour>
    <bezier dimension="3" points="31.112698372208104,0,0 33,0,1.887301627791894"/>
   </contour>
   <contour>
    <bezier dimension="3" points="28.28427124746191,0,-1.7763568394002505e-15 33,0,4.715728752538082"/>
   </contour>
   <contour>
    <bezier dimension="3" points="25.455844122715725,0,1.7763568394002505e-15 33,0,7.54415587728427"/>
   </contour>
   <contour>
    <bezier dimension="3" points="22.627416997969533,0,1.7763568394002505e-15 32.62741699796954,0,10.000000000000002"/>
   </contour>
   <contour>
    <bezier dimension="3" points="19.79898987322334,0,1.7763568394002505e-15 29.79898987322335,0,10.000000000000002"/>
   </contour>
   <contour>
    <bezier dimension="3" points="16.97056274847715,0,1.7763568394002505e-15 26.970562748477157,0,10.000000000000002"/>
   </contour>
   <contour>
    <bezier dimension="3" points="14.999999999999998,0,0.857864376269041 25,0,10.857864376269035"/>
   </contour>
   <contour>
    <bezier dimension="3" points="14.999999999999998,0,3.686291501015231 25,0,13.686291501015226"/>
   </contour>
   <contour>
    <bezier dimension="3" points="14.999999999999998,0,6.514718625761419 25.000000000000004,0,16.514718625761414"/>
   </contour>
   <contour>
    <bezier dimension="3" points="15,0,9.34314575050761 25,0,19.343145750507603"/>
   </contour>
   <contour>
    <bezier dimension="3" points="15,0,12.1715728752538 25,0,22.17157287525379"/>
   </contour>
   <contour>
    <bezier dimension="3" points="14.999999999999998,0,14.999999999999988 25,0,24.999999999999982"/>
   </contour>
   <contour>
    <bezier dimension="3" points="15.000000000000002,0,17.828427124746177 25,0,27.82842712474617"/>
   </contour>
   <contour>
    <bezier dimension="3" points="15,0,20.656854249492365 24.343145750507638,0,29.999999999999996"/>
   </contour>
   <contour>
    <bezier dimension="3" points="15,0,23.485281374238557 21.514718625761446,0,29.999999999999996"/>
   </contour>
   <contour>
    <bezier dimension="3" points="15.000000000000002,0,26.313708498984745 18.686291501015255,0,30"/>
   </contour>
   <contour>
    <bezier dimension="3" points="15,0,29.142135623730933 15.857864376269067,0,30"/>
   </contour>
  </shape>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" dimension="3" points="15,0,0 33,0,0 33,0,10 25,0,10 25,0,30 15,0,30 15,0,0"/>
  <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
   <contour>
    <bezier dimension="3" points="48.08326112068525,0,0 50,0,1.9167388793147495"/>
   </contour>
   <contour>
    <bezier dimension="3" points="45.254833995939066,0,3.552713678800501e-15 50,0,4.745166004060941"/>
   </contour>
   <contour>
    <bezier dimension="3" points="43,0,0.5735931288071292 50,0,7.573593128807126"/>
   </contour>
   <contour>
    <bezier dimension="3" points="43,0,3.4020202535533173 49.59797974644668,0,10"/>
   </contour>
   <contour>
    <bezier dimension="3" points="43,0,6.230447378299509 46.7695526217005,0,10.000000000000004"/>
   </contour>
   <contour>
    <bezier dimension="3" points="43,0,9.058874503045697 43.94112549695431,0,10.000000000000004"/>
   </contour>
  </shape>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" dimension="3" points="43,0,0 50,0,0 50,0,10 43,0,10 43,0,0"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="33,0 43,0"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" dimension="3" points="33,0,10 43,0,10"/>
  <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
   <contour>
    <bezier dimension="3" points="-16.97056274847715,0,-1.7763568394002505e-15 -14.999999999999998,0,1.970562748477148"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-19.79898987322334,0,-1.7763568394002505e-15 -15,0,4.798989873223336"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-22.627416997969533,0,-1.7763568394002505e-15 -14.999999999999998,0,7.627416997969526"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25.455844122715725,0,-1.7763568394002505e-15 -14.999999999999996,0,10.455844122715716"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-28.28427124746191,0,1.7763568394002505e-15 -14.999999999999998,0,13.284271247461902"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-31.112698372208104,0,0 -14.999999999999998,0,16.112698372208094"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-33,0,0.9411254969542959 -14.999999999999998,0,18.94112549695428"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-33,0,3.769552621700484 -26.769552621700477,0,10"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25,0,11.769552621700473 -14.999999999999996,0,21.76955262170047"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-33,0,6.597979746446674 -29.59797974644667,0,9.999999999999998"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25,0,14.597979746446663 -15,0,24.597979746446658"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-33,0,9.426406871192862 -32.42640687119286,0,10"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25,0,17.426406871192853 -14.999999999999996,0,27.42640687119285"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25,0,20.254833995939045 -15.254833995939038,0,29.999999999999996"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25.000000000000004,0,23.08326112068523 -18.08326112068523,0,30"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25,0,25.91168824543142 -20.91168824543142,0,30"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-25.000000000000004,0,28.74011537017761 -23.74011537017761,0,30"/>
   </contour>
  </shape>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" dimension="3" points="-15,0,0 -33,0,0 -33,0,10 -25,0,10 -25,0,30 -15,0,30 -15,0,0"/>
  <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
   <contour>
    <bezier dimension="3" points="-45.254833995939066,0,-3.552713678800501e-15 -43,0,2.254833995939059"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-48.08326112068525,0,0 -43,0,5.083261120685247"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-50,0,0.9116882454314386 -43,0,7.911688245431439"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-50,0,3.74011537017763 -43.74011537017763,0,10"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-50,0,6.568542494923822 -46.56854249492382,0,10.000000000000004"/>
   </contour>
   <contour>
    <bezier dimension="3" points="-50,0,9.39696961967001 -49.39696961967001,0,9.999999999999996"/>
   </contour>
  </shape>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" dimension="3" points="-43,0,0 -50,0,0 -50,0,10 -43,0,10 -43,0,0"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="-33,0 -43,0"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" dimension="3" points="-33,0,10 -43,0,10"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="-15,0 15,0"/>
  <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" dimension="3" points="-15,0,30 15,0,30"/>
 </model>
 <page width="297mm" height="210mm" viewBox="0 0 297 210" preserveAspectRatio="none" sheet="true">
  <title>Flange</title>
  <g transform="matrix(1 0 0 -1 0 210)">
   <g transform="translate(75 125)">
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="50,0,10 50,50,10 0,50,10 -50,50,10 -50,0,10 -50,-50,10 0,-50,10 50,-50,10 50,0,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="25,0,30 25,25,30 0,25,30 -25,25,30 -25,0,30 -25,-25,30 0,-25,30 25,-25,30 25,0,30" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="15,0,30 15,15,30 0,15,30 -15,15,30 -15,0,30 -15,-15,30 0,-15,30 15,-15,30 15,0,30" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    <g name="Bolt hole" layer="Part">
     <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="43,0,10 43,5,10 38,5,10 33,5,10 33,0,10 33,-5,10 38,-5,10 43,-5,10 43,0,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    </g>
    <g name="Bolt hole" layer="Part">
     <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="23.999999999999925,32.90896534380871,10 23.999999999999925,37.90896534380871,10 18.999999999999925,37.90896534380871,10 13.999999999999925,37.90896534380871,10 13.999999999999925,32.90896534380871,10 13.999999999999925,27.90896534380871,10 18.999999999999925,27.90896534380871,10 23.999999999999925,27.90896534380871,10 23.999999999999925,32.90896534380871,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    </g>
    <g name="Bolt hole" layer="Part">
     <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="-14.000000000000153,32.908965343808575,10 -14.000000000000153,37.908965343808575,10 -19.000000000000153,37.908965343808575,10 -24.000000000000153,37.908965343808575,10 -24.000000000000153,32.908965343808575,10 -24.000000000000153,27.908965343808575,10 -19.000000000000153,27.908965343808575,10 -14.000000000000153,27.908965343808575,10 -14.000000000000153,32.908965343808575,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    </g>
    <g name="Bolt hole" layer="Part">
     <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="-33,-2.6535258175207814e-13,10 -33,4.999999999999734,10 -38,4.999999999999734,10 -43,4.999999999999734,10 -43,-2.6535258175207814e-13,10 -43,-5.000000000000266,10 -38,-5.000000000000266,10 -33,-5.000000000000266,10 -33,-2.6535258175207814e-13,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    </g>
    <g name="Bolt hole" layer="Part">
     <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="-13.999999999999694,-32.908965343808845,10 -13.999999999999694,-27.908965343808845,10 -18.999999999999694,-27.908965343808845,10 -23.999999999999694,-27.908965343808845,10 -23.999999999999694,-32.908965343808845,10 -23.999999999999694,-37.908965343808845,10 -18.999999999999694,-37.908965343808845,10 -13.999999999999694,-37.908965343808845,10 -13.999999999999694,-32.908965343808845,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    </g>
    <g name="Bolt hole" layer="Part">
     <bezier fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="2" dimension="3" points="24.000000000000384,-32.90896534380845,10 24.000000000000384,-27.908965343808447,10 19.000000000000384,-27.908965343808447,10 14.000000000000384,-27.908965343808447,10 14.000000000000384,-32.90896534380845,10 14.000000000000384,-37.90896534380845,10 19.000000000000384,-37.90896534380845,10 24.000000000000384,-37.90896534380845,10 24.000000000000384,-32.90896534380845,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
    </g>
    <bezier layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" stroke-dasharray="12 1.5 2 1.5" vector-effect="pen" closed="true" degree="2" dimension="3" points="38,0,10 38,38,10 0,38,10 -38,38,10 -38,0,10 -38,-38,10 0,-38,10 38,-38,10 38,0,10" weights="1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1"/>
   </g>
   <g transform="translate(215 110)">
    <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
     <contour>
      <bezier points="31.112698372208104,0 33,1.887301627791894"/>
     </contour>
     <contour>
      <bezier points="28.28427124746191,-1.7763568394002505e-15 33,4.715728752538082"/>
     </contour>
     <contour>
      <bezier points="25.455844122715725,1.7763568394002505e-15 33,7.54415587728427"/>
     </contour>
     <contour>
      <bezier points="22.627416997969533,1.7763568394002505e-15 32.62741699796954,10.000000000000002"/>
     </contour>
     <contour>
      <bezier points="19.79898987322334,1.7763568394002505e-15 29.79898987322335,10.000000000000002"/>
     </contour>
     <contour>
      <bezier points="16.97056274847715,1.7763568394002505e-15 26.970562748477157,10.000000000000002"/>
     </contour>
     <contour>
      <bezier points="14.999999999999998,0.857864376269041 25,10.857864376269035"/>
     </contour>
     <contour>
      <bezier points="14.999999999999998,3.686291501015231 25,13.686291501015226"/>
     </contour>
     <contour>
      <bezier points="14.999999999999998,6.514718625761419 25.000000000000004,16.514718625761414"/>
     </contour>
     <contour>
      <bezier points="15,9.34314575050761 25,19.343145750507603"/>
     </contour>
     <contour>
      <bezier points="15,12.1715728752538 25,22.17157287525379"/>
     </contour>
     <contour>
      <bezier points="14.999999999999998,14.999999999999988 25,24.999999999999982"/>
     </contour>
     <contour>
      <bezier points="15.000000000000002,17.828427124746177 25,27.82842712474617"/>
     </contour>
     <contour>
      <bezier points="15,20.656854249492365 24.343145750507638,29.999999999999996"/>
     </contour>
     <contour>
      <bezier points="15,23.485281374238557 21.514718625761446,29.999999999999996"/>
     </contour>
     <contour>
      <bezier points="15.000000000000002,26.313708498984745 18.686291501015255,30"/>
     </contour>
     <contour>
      <bezier points="15,29.142135623730933 15.857864376269067,30"/>
     </contour>
    </shape>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" points="15,0 33,0 33,10 25,10 25,30 15,30 15,0"/>
    <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
     <contour>
      <bezier points="48.08326112068525,0 50,1.9167388793147495"/>
     </contour>
     <contour>
      <bezier points="45.254833995939066,3.552713678800501e-15 50,4.745166004060941"/>
     </contour>
     <contour>
      <bezier points="43,0.5735931288071292 50,7.573593128807126"/>
     </contour>
     <contour>
      <bezier points="43,3.4020202535533173 49.59797974644668,10"/>
     </contour>
     <contour>
      <bezier points="43,6.230447378299509 46.7695526217005,10.000000000000004"/>
     </contour>
     <contour>
      <bezier points="43,9.058874503045697 43.94112549695431,10.000000000000004"/>
     </contour>
    </shape>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" points="43,0 50,0 50,10 43,10 43,0"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="33,0 43,0"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="33,10 43,10"/>
    <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
     <contour>
      <bezier points="-16.97056274847715,-1.7763568394002505e-15 -14.999999999999998,1.970562748477148"/>
     </contour>
     <contour>
      <bezier points="-19.79898987322334,-1.7763568394002505e-15 -15,4.798989873223336"/>
     </contour>
     <contour>
      <bezier points="-22.627416997969533,-1.7763568394002505e-15 -14.999999999999998,7.627416997969526"/>
     </contour>
     <contour>
      <bezier points="-25.455844122715725,-1.7763568394002505e-15 -14.999999999999996,10.455844122715716"/>
     </contour>
     <contour>
      <bezier points="-28.28427124746191,1.7763568394002505e-15 -14.999999999999998,13.284271247461902"/>
     </contour>
     <contour>
      <bezier points="-31.112698372208104,0 -14.999999999999998,16.112698372208094"/>
     </contour>
     <contour>
      <bezier points="-33,0.9411254969542959 -14.999999999999998,18.94112549695428"/>
     </contour>
     <contour>
      <bezier points="-33,3.769552621700484 -26.769552621700477,10"/>
     </contour>
     <contour>
      <bezier points="-25,11.769552621700473 -14.999999999999996,21.76955262170047"/>
     </contour>
     <contour>
      <bezier points="-33,6.597979746446674 -29.59797974644667,9.999999999999998"/>
     </contour>
     <contour>
      <bezier points="-25,14.597979746446663 -15,24.597979746446658"/>
     </contour>
     <contour>
      <bezier points="-33,9.426406871192862 -32.42640687119286,10"/>
     </contour>
     <contour>
      <bezier points="-25,17.426406871192853 -14.999999999999996,27.42640687119285"/>
     </contour>
     <contour>
      <bezier points="-25,20.254833995939045 -15.254833995939038,29.999999999999996"/>
     </contour>
     <contour>
      <bezier points="-25.000000000000004,23.08326112068523 -18.08326112068523,30"/>
     </contour>
     <contour>
      <bezier points="-25,25.91168824543142 -20.91168824543142,30"/>
     </contour>
     <contour>
      <bezier points="-25.000000000000004,28.74011537017761 -23.74011537017761,30"/>
     </contour>
    </shape>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" points="-15,0 -33,0 -33,10 -25,10 -25,30 -15,30 -15,0"/>
    <shape role="annotation" layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen">
     <contour>
      <bezier points="-45.254833995939066,-3.552713678800501e-15 -43,2.254833995939059"/>
     </contour>
     <contour>
      <bezier points="-48.08326112068525,0 -43,5.083261120685247"/>
     </contour>
     <contour>
      <bezier points="-50,0.9116882454314386 -43,7.911688245431439"/>
     </contour>
     <contour>
      <bezier points="-50,3.74011537017763 -43.74011537017763,10"/>
     </contour>
     <contour>
      <bezier points="-50,6.568542494923822 -46.56854249492382,10.000000000000004"/>
     </contour>
     <contour>
      <bezier points="-50,9.39696961967001 -49.39696961967001,9.999999999999996"/>
     </contour>
    </shape>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" points="-43,0 -50,0 -50,10 -43,10 -43,0"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="-33,0 -43,0"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="-33,10 -43,10"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="-15,0 15,0"/>
    <bezier layer="Part" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="-15,30 15,30"/>
   </g>
   <bezier layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" stroke-dasharray="12 1.5 2 1.5" vector-effect="pen" points="19,125 131,125"/>
   <bezier layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" stroke-dasharray="12 1.5 2 1.5" vector-effect="pen" points="75,69 75,181"/>
   <bezier layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" stroke-dasharray="12 1.5 2 1.5" vector-effect="pen" points="215,105 215,145"/>
   <bezier layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" stroke-dasharray="12 1.5 2 1.5" vector-effect="pen" points="177,106 177,124"/>
   <bezier layer="Dimensions" fill="none" stroke="ink" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" stroke-dasharray="12 1.5 2 1.5" vector-effect="pen" points="253,106 253,124"/>
   <g layer="Dimensions" transform="matrix(0.351757096512571 0 0 -0.35000000000000003 209 93.3)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="color(srgb 0.1 0.3 0.7)" x="0" y="0">⌀100</text>
   </g>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="165,95 207,95"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="168.5,94.4 165,95 168.5,95.6 168.5,94.4"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="265,95 223,95"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="261.5,95.6 265,95 261.5,94.4 261.5,95.6"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="165,108 165,93"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="265,108 265,93"/>
   <g layer="Dimensions" transform="matrix(0.3517570965125709 0 0 -0.35000000000000003 206.3 151.5)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="color(srgb 0.1 0.3 0.7)" x="0" y="0">⌀30 H7</text>
   </g>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="200,150 215,150"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="203.5,149.4 200,150 203.5,150.6 203.5,149.4"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="230,150 215,150"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="226.5,150.6 230,150 226.5,149.4 226.5,150.6"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="200,142 200,152"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="230,142 230,152"/>
   <g layer="Dimensions" transform="matrix(0.351757096512571 0 0 -0.35000000000000003 272 123.3)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="color(srgb 0.1 0.3 0.7)" x="0" y="0">30</text>
   </g>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="275,110 275,121"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="275.6,113.5 275,110 274.4,113.5 275.6,113.5"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="275,140 275,129"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="274.4,136.5 275,140 275.6,136.5 274.4,136.5"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="267,110 277,110"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="242,140 277,140"/>
   <g layer="Dimensions" transform="matrix(0.351757096512571 0 0 -0.35000000000000003 124 180.3)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="color(srgb 0.1 0.3 0.7)" x="0" y="0">6 X ⌀10</text>
   </g>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" degree="1" points="97.5,161.4 118,182 122,182"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="100.39413991840813,163.45765743812635 97.5,161.4 99.54354975334988,164.30411852471343 100.39413991840813,163.45765743812635"/>
   <g layer="Dimensions" transform="matrix(0.351757096512571 0 0 -0.35000000000000003 125 92)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="color(srgb 0.1 0.3 0.7)" x="0" y="0">60°</text>
   </g>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="97.5,86.028857 107,69.574374"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="131,125 139,125"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="106,71.306425 118.3961384060416,78.46333885025658 126.40032932473389,90.3300397809642" weights="1 0.9743700652994233 1"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="109.29503807723708,72.63032985668636 106,71.306425 108.66594784617496,73.65221315784271 109.29503807723708,72.63032985668636"/>
   <bezier role="annotation" layer="Dimensions" fill="none" stroke="color(srgb 0.1 0.3 0.7)" stroke-width="0.18" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="137,125 137,111.2549310696637 131.19108291995903,98.79766803732372" weights="1 0.9762960076307793 1"/>
   <bezier role="annotation" layer="Dimensions" fill-rule="evenodd" fill="color(srgb 0.1 0.3 0.7)" closed="true" degree="1" points="136.30146178751903,121.51832736092207 137,125 137.5009838015645,121.48446089047924 136.30146178751903,121.51832736092207"/>
   <bezier layer="Frame" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" closed="true" degree="1" points="10,10 287,10 287,200 10,200 10,10"/>
   <bezier layer="Frame" fill="none" stroke="ink" stroke-width="0.5" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" degree="1" points="177,10 177,40 287,40"/>
   <bezier layer="Frame" fill="none" stroke="ink" stroke-width="0.25" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="177,22 287,22"/>
   <bezier layer="Frame" fill="none" stroke="ink" stroke-width="0.25" stroke-linecap="round" stroke-linejoin="round" vector-effect="pen" points="232,10 232,22"/>
   <g layer="Frame" transform="matrix(0.7035141930251418 0 0 -0.7000000000000001 182 27.5)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="ink" x="0" y="0">FLANGE</text>
   </g>
   <g layer="Frame" transform="matrix(0.35175709651257087 0 0 -0.35000000000000003 182 14.2)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="ink" x="0" y="0">SCALE 1:1</text>
   </g>
   <g layer="Frame" transform="matrix(0.35175709651257087 0 0 -0.35000000000000003 237 14.2)">
    <text font-family="'DejaVu Sans Mono', monospace" font-size="13.717347622237106" fill="ink" x="0" y="0">SIZES IN MM</text>
   </g>
  </g>
 </page>
</batten>
