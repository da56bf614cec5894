# The tested set, so that a class gets the same course all term.
# environment.yml and binder/environment.yml are copies: Binder reads only the second.
name: kinlib
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - anywidget==0.11.0
      - contourpy==1.3.3
      - django-static-mathjax==3.2.2.1
      - ipykernel==7.4.0
      - ipython==9.19.1
      - ipywidgets==8.1.9
      - jupyter-client==8.10.0
      - jupyter-server==2.21.3
      - jupyterlab==4.7.0
      - jupyterlab-widgets==3.0.17
      - lazy-loader==0.6
      - matplotlib==3.11.2
      - mpmath==1.3.0
      - nbclient==0.11.0
      - nbconvert==7.18.0
      - nbformat==5.11.1
      - networkx==3.6.1
      - notebook==7.7.0  # Binder installs an older one, which this jupyterlab would break
      - numpy==2.4.6
      - pillow==13.0.0
      - scipy==1.17.1
      - sympy==1.14.0
      - tomli-w==1.2.0
      - traitlets==5.16.1
      - voila==0.5.13
